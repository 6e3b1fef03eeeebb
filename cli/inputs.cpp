#include "cli/inputs.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>
#include <string_view>
#include <utility>

namespace unmill::cli {
namespace {

namespace fs = std::filesystem;

bool has_ending(std::string path, bool of_models) {
    constexpr std::array endings{".step", ".stp", ".stpz", ".p21"};
    constexpr std::string_view packed = ".gz";
    for (char& letter : path) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    if (of_models) return path.ends_with(".toml");
    if (path.ends_with(packed)) path.resize(path.size() - packed.size());
    return std::ranges::any_of(endings, [&](const char* ending) { return path.ends_with(ending); });
}

void add_folder(const std::string& folder, bool of_models, std::vector<Input>& inputs) {
    std::vector<std::pair<std::string, bool>> entries;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
        std::error_code ignored;  // A broken link is kept, so that reading it says what is wrong.
        const bool is_folder = entry->is_directory(ignored);
        const bool wanted = is_folder ? !entry->is_symlink(ignored)
                                      : has_ending(entry->path(), of_models) && !entry->is_other(ignored);
        if (wanted) entries.emplace_back(entry->path(), is_folder);
    }
    if (error) inputs.push_back({folder, "cannot list the folder: " + error.message()});

    std::ranges::sort(entries);
    for (auto& [path, is_folder] : entries) {
        if (is_folder) {
            add_folder(path, of_models, inputs);
        } else {
            inputs.push_back({std::move(path)});
        }
    }
}

}  // namespace

std::vector<Input> find_inputs(const std::vector<std::string>& paths, bool of_models) {
    std::vector<Input> inputs;
    for (const std::string& path : paths) {
        std::error_code ignored;
        if (!fs::is_directory(path, ignored)) {
            inputs.push_back({path});
            continue;
        }
        const std::size_t before = inputs.size();
        add_folder(path, of_models, inputs);
        if (inputs.size() == before)
            inputs.push_back({path, of_models ? "the folder holds no .toml file"
                                              : "the folder holds no .step, .stp, .stpz or .p21 file"});
    }
    return inputs;
}

}  // namespace unmill::cli
