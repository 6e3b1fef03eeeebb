#include "tests/cli/program.h"

#include <cstdlib>
#include <fstream>
#include <memory>
#include <sstream>

#include "tests/support/fixture.h"

namespace unmill::cli {
namespace {

std::string content_of_stream(std::FILE* stream) {
    std::string text(std::ftell(stream), '\0');
    std::rewind(stream);
    text.resize(std::fread(text.data(), 1, text.size(), stream));
    return text;
}

}  // namespace

Outcome capture(const std::function<ExitStatus(const Console&)>& program) {
    const auto close = [](std::FILE* stream) { std::fclose(stream); };
    const std::unique_ptr<std::FILE, decltype(close)> answers(std::tmpfile()), messages(std::tmpfile());
    REQUIRE((answers && messages));
    const ExitStatus status = program({answers.get(), messages.get()});
    return {status, content_of_stream(answers.get()), content_of_stream(messages.get())};
}

std::string fixture(std::string_view name) { return fixture_path(name); }

std::vector<std::string> lines_of(const std::string& text) {
    std::vector<std::string> lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);) lines.push_back(line);
    return lines;
}

ScratchFolder::ScratchFolder() : path_(std::filesystem::temp_directory_path() / "unmill-test-XXXXXX") {
    REQUIRE((mkdtemp(path_.data()) != nullptr));
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::write(const std::string& name, const std::string& content) const {
    const std::filesystem::path file = std::filesystem::path(path_) / name;
    std::filesystem::create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << content;
    return file;
}

std::string content_of(const std::string& path) {
    std::ostringstream content;
    content << std::ifstream(path, std::ios::binary).rdbuf();
    return content.str();
}

}  // namespace unmill::cli
