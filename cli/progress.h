#pragma once

#include <chrono>
#include <cstddef>
#include <string>

#include "cli/console.h"

namespace unmill::cli {

/// A bar on standard error, drawn only where that is a terminal, and only once the batch has proved long.
class ProgressBar {
public:
    ProgressBar(const Console& console, std::size_t total);

    /// Counts one more file as done.
    void advance();
    /// Takes the bar off the screen, until the next `advance`.
    void hide();
    /// Hides it where standard output goes to the terminal too.
    void make_way_for_output();

private:
    using Clock = std::chrono::steady_clock;

    std::FILE* terminal_;
    bool enabled_, shares_screen_, visible_ = false;
    std::size_t total_, done_ = 0;
    Clock::time_point start_ = Clock::now(), drawn_ = start_;
};

/// Such as "[#####-----] 50% 100/200 files, 0:07 left", in fewer than `columns` characters.
std::string progress_line(std::size_t done, std::size_t total, double seconds_spent, std::size_t columns);

}  // namespace unmill::cli
