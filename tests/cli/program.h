#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <functional>
#include <nlohmann/json.hpp>
#include <ostream>
#include <string>
#include <vector>

#include "cli/run.h"

namespace unmill::cli {

/// What one run of the program gave.
struct Outcome {
    ExitStatus status;
    std::string out, err;
};

Outcome capture(const std::function<ExitStatus(const Console&)>& program);

inline Outcome run_program(const std::vector<std::string>& words) {
    return capture([&](const Console& console) { return run(words, console); });
}

std::string fixture(std::string_view name);
std::vector<std::string> lines_of(const std::string& text);

inline std::string example(const std::string& name) {
    return std::filesystem::path(fixture("bracket")).replace_filename(name);
}

/// The one line of JSON that a command gives.
inline nlohmann::json answer_of(std::vector<std::string> words, ExitStatus status = ExitStatus::done) {
    words.emplace_back("--json");
    const Outcome outcome = run_program(words);
    REQUIRE_MESSAGE(outcome.status == status, outcome.err);
    if (status == ExitStatus::done) CHECK(outcome.err == "");
    REQUIRE(lines_of(outcome.out).size() == 1);
    return nlohmann::json::parse(outcome.out);
}

inline double volume_in(const std::string& path) { return answer_of({"inspect", path}).at("volume"); }

/// Fails with the whole text shown.
inline void check_contains(const std::string& text, const std::string& part) {
    const std::string shown = "no '" + part + "' in:\n" + text;
    CHECK_MESSAGE(text.find(part) != std::string::npos, doctest::String(shown.c_str()));
}

/// A new, empty folder, which is removed with all that it holds.
class ScratchFolder {
public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    const std::string& path() const { return path_; }
    /// Makes the folders on the way, and returns the file's path.
    std::string write(const std::string& name, const std::string& content) const;

private:
    std::string path_;
};

std::string content_of(const std::string& path);

}  // namespace unmill::cli
