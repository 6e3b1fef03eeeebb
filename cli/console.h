#pragma once

#include <cstdio>
#include <string_view>

namespace unmill::cli {

enum class ExitStatus { done = 0, refused = 1, usage = 2 };

/// Where answers and messages go.
struct Console {
    std::FILE* out;
    std::FILE* err;

    /// Writes at once. False where that fails, which is reported unless the reader has merely left.
    bool answer(std::string_view text) const;
    /// One line, after the program's name.
    void complain(std::string_view message) const;
};

/// Writes and flushes; false where that fails.
bool write_to(std::FILE* stream, std::string_view text);

}  // namespace unmill::cli
