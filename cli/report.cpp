#include "cli/report.h"

#include <utility>

namespace unmill::cli {
namespace {

/// Goes up when a field is removed or changes its meaning, not when one is added.
constexpr int json_format = 1;

}  // namespace

Report::Report(std::span<const Input> batch, std::size_t index, const Settings& settings)
    : batch_(batch), index_(index), path_(batch[index].path), settings_(settings) {
    start();
}

Answer Report::finish() {
    if (settings_.timings) write_timings();
    return close(refusal_.empty() ? "" : fmt::format("{}: {}", path_, refusal_));
}

Answer Report::fail(std::string_view kind, std::string_view message) {
    start();
    error_kind_ = kind;
    if (settings_.json) {
        json_.object("error", [&] {
            json_.field("kind", kind);
            json_.field("message", message);
        });
    }
    // A message about a line of the input already starts with its name.
    return close(message.starts_with(path_ + ":") ? std::string(message)
                                                  : fmt::format("{}: {}", path_, message));
}

std::string Report::opening() { return fmt::format(R"({{"format":{},"file":)", json_format); }

void Report::start() {
    text_.clear();
    if (!settings_.json) return;
    text_ = opening();
    json_.value(path_);
}

void Report::write_timings() {
    const double write_seconds = lap();
    if (settings_.json) {
        json_.object("seconds", [&] {
            json_.field("read", read_seconds_);
            json_.field("work", work_seconds_);
            json_.field("write", write_seconds);
        });
    } else {
        line("{} read {:.2f} ms, work {:.2f} ms, write {:.2f} ms", settings_.dot ? "//" : " ",
             1000 * read_seconds_, 1000 * work_seconds_, 1000 * write_seconds);
    }
}

Answer Report::close(std::string error) {
    if (settings_.json) text_ += "}\n";
    return {std::move(text_), std::move(error), std::move(error_kind_)};
}

double Report::lap() {
    const Clock::time_point before = std::exchange(lap_start_, Clock::now());
    return std::chrono::duration<double>(lap_start_ - before).count();
}

}  // namespace unmill::cli
