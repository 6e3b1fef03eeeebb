#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <functional>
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
