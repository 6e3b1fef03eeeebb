#include "cli/progress.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string_view>

namespace unmill::cli {
namespace {

constexpr std::chrono::milliseconds first_drawn_after{500}, redrawn_after{100};
constexpr const char* erase_line = "\r\x1b[K";

bool can_draw_on(std::FILE* stream) {
    const char* kind = std::getenv("TERM");
    return isatty(fileno(stream)) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

/// The program at the other end, such as a pager, may be writing to the same terminal.
bool is_pipe(std::FILE* stream) {
    struct stat status {};
    return fstat(fileno(stream), &status) == 0 && S_ISFIFO(status.st_mode);
}

std::size_t columns_of(std::FILE* terminal) {
    constexpr std::size_t usual = 80;
    winsize size{};
    return ioctl(fileno(terminal), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual;
}

}  // namespace

std::string progress_line(std::size_t done, std::size_t total, double seconds_spent, std::size_t columns) {
    constexpr std::size_t widest_bar = 30;
    const double pace = seconds_spent / static_cast<double>(std::max<std::size_t>(done, 1));
    const long left = std::lround(std::ceil(pace * static_cast<double>(total - done)));
    const std::size_t width = std::min(widest_bar, columns / 3);
    const std::string line =
        fmt::format("[{:-<{}}] {}% {}/{} files, {}:{:02} left", std::string(width * done / total, '#'), width,
                    100 * done / total, done, total, left / 60, left % 60);
    return line.substr(0, columns - 1);  // A line that wraps could not be erased.
}

ProgressBar::ProgressBar(const Console& console, std::size_t total)
    : terminal_(console.err),
      enabled_(total > 1 && can_draw_on(console.err) && !is_pipe(console.out)),
      shares_screen_(isatty(fileno(console.out)) != 0),
      total_(total) {}

void ProgressBar::advance() {
    ++done_;
    if (!enabled_) return;
    const Clock::time_point now = Clock::now();
    if (now - start_ < first_drawn_after || (visible_ && now - drawn_ < redrawn_after)) return;
    const std::chrono::duration<double> spent = now - start_;
    write_to(terminal_, erase_line + progress_line(done_, total_, spent.count(), columns_of(terminal_)));
    visible_ = true;
    drawn_ = now;
}

void ProgressBar::hide() {
    if (visible_) write_to(terminal_, erase_line);
    visible_ = false;
}

void ProgressBar::make_way_for_output() {
    if (shares_screen_) hide();
}

}  // namespace unmill::cli
