#include "cli/results_file.h"

#include <fcntl.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "brep/io/write_file.h"
#include "brep/refusal.h"
#include "cli/output/escape.h"
#include "cli/report.h"

namespace unmill::cli {
namespace {

[[noreturn]] void refuse(const std::string& path, const std::string& cause) {
    throw Refusal(RefusalKind::bad_request, fmt::format("cannot resume '{}': {}", path, cause));
}

[[noreturn]] void refuse_for_errno(const std::string& path) {
    refuse(path, std::generic_category().message(errno));
}

std::string json_name(std::string_view path) {
    std::string text;
    append_json_string(text, path);
    return text;
}

/// The JSON string at the start of `text`, with its quotes; empty where there is none.
std::string_view leading_string(std::string_view text) {
    if (!text.starts_with('"')) return {};
    for (std::size_t i = 1; i < text.size(); i += text[i] == '\\' ? 2 : 1)
        if (text[i] == '"') return text.substr(0, i + 1);
    return {};
}

/// Empty for a line that has no error. `fields` are those after the file's name.
std::string error_kind_in(std::string_view fields) {
    if (fields.find(R"("violations":[{)") != std::string_view::npos) return Summary::not_valid;
    constexpr std::string_view error = R"(,"error":{"kind":)";
    const std::string_view kind =
        fields.starts_with(error) ? leading_string(fields.substr(error.size())) : "";
    return kind.empty() ? "" : std::string(kind.substr(1, kind.size() - 2));
}

/// The inputs that no line has answered yet. They are found by a hash, so that no path is held twice.
class Roll {
public:
    explicit Roll(std::span<const Input> inputs) : inputs_(inputs), is_answered_(inputs.size()) {
        hashed_.reserve(inputs.size());
        for (std::size_t i = 0; i < inputs.size(); ++i)
            hashed_.emplace_back(hash(json_name(inputs[i].path)), i);
        std::ranges::sort(hashed_);
    }

    /// Takes off the first that JSON names so; false where none is left. A path may be given twice.
    bool strike(std::string_view name) {
        const std::size_t key = hash(name);
        for (auto entry = std::ranges::lower_bound(hashed_, Entry(key, 0));
             entry != hashed_.end() && entry->first == key; ++entry) {
            if (is_answered_[entry->second] || json_name(inputs_[entry->second].path) != name) continue;
            is_answered_[entry->second] = true;
            return true;
        }
        return false;
    }

    std::vector<std::size_t> rest() const {
        std::vector<std::size_t> indices;
        for (std::size_t i = 0; i < inputs_.size(); ++i)
            if (!is_answered_[i]) indices.push_back(i);
        return indices;
    }

private:
    using Entry = std::pair<std::size_t, std::size_t>;
    static constexpr std::hash<std::string_view> hash{};

    std::span<const Input> inputs_;
    std::vector<bool> is_answered_;
    std::vector<Entry> hashed_;
};

/// With its line break, if it has one. Empty at the end of the file.
std::string next_line(std::FILE* stream) {
    char* bytes = nullptr;
    std::size_t capacity = 0;
    const ssize_t size = getline(&bytes, &capacity, stream);
    const std::unique_ptr<char, void (*)(void*)> owner(bytes, std::free);
    return size > 0 ? std::string(bytes, static_cast<std::size_t>(size)) : "";
}

/// Gives the length of the whole lines.
off_t read_lines(const std::string& path, std::span<const Input> inputs, ResultsFile& results) {
    const std::string opening = Report::opening();
    Roll roll(inputs);
    off_t length = 0;
    std::string line;
    while ((line = next_line(results.stream.get())).ends_with("}\n") && line.starts_with(opening)) {
        const std::string_view fields = std::string_view(line).substr(opening.size());
        const std::string_view name = leading_string(fields);
        if (!roll.strike(name))
            refuse(path, fmt::format("line {} answers {}, which is no input, or has an earlier line",
                                     results.summary.earlier + 1, name));
        results.summary.count(error_kind_in(fields.substr(name.size())));
        ++results.summary.earlier;
        length += static_cast<off_t>(line.size());
    }
    if (std::ferror(results.stream.get()) != 0) refuse_for_errno(path);

    // After a power cut, a file may end in zeros where its last bytes were to be.
    const std::string_view written = std::string_view(line).substr(0, line.find_last_not_of('\0') + 1);
    if (line.ends_with('\n') || !opening.starts_with(written.substr(0, opening.size())))
        refuse(path, fmt::format("line {} is not one of unmill's answers", results.summary.earlier + 1));
    results.unanswered = roll.rest();
    return length;
}

/// The command and its own options. Threads, limits and timings may change from run to run.
std::string description_of(const Request& request) {
    std::string text = request.command->name;
    for (const Option& option : request.command->options)
        std::visit(
            [&](auto setting) {
                if (request.settings.*setting != Settings().*setting)
                    text += fmt::format(" {}={}", option.name, request.settings.*setting);
            },
            option.setting);
    return printable(text);
}

/// The lines do not say what was asked, so a note beside them does.
void keep_to_one_request(const Request& request, bool has_answers) {
    const std::string note = request.settings.resume + ".command", asked = description_of(request);
    std::string noted;
    if (!has_answers || !std::getline(std::ifstream(note), noted)) return write_file(note, asked + "\n");
    if (noted != asked)
        refuse(request.settings.resume, fmt::format("it has the answers to '{}', not '{}'", noted, asked));
}

}  // namespace

ResultsFile open_results(const Request& request, std::span<const Input> inputs) {
    const std::string& path = request.settings.resume;
    std::error_code missing;
    if (std::filesystem::exists(path, missing) && !std::filesystem::is_regular_file(path, missing))
        refuse(path, "it is not a regular file");
    ResultsFile results;
    results.stream = {std::fopen(path.c_str(), "a+"), std::fclose};
    if (!results.stream) refuse_for_errno(path);
    // Some shared file systems have no locks at all, which must not stop the batch.
    const int descriptor = fileno(results.stream.get());
    if (lockf(descriptor, F_TLOCK, 0) != 0 && (errno == EACCES || errno == EAGAIN))
        refuse(path, "another run is writing to it");

    const off_t length = read_lines(path, inputs, results);
    keep_to_one_request(request, length > 0);
    if (ftruncate(descriptor, length) != 0 || std::fseek(results.stream.get(), 0, SEEK_END) != 0)
        refuse_for_errno(path);
    return results;
}

}  // namespace unmill::cli
