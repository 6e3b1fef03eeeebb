#pragma once

#include <fmt/core.h>

#include <chrono>
#include <iterator>
#include <span>
#include <string>
#include <string_view>

#include "cli/command.h"
#include "cli/inputs.h"
#include "cli/output/json.h"

namespace unmill::cli {

/// What is printed for one input.
struct Answer {
    std::string text;       ///< For standard output.
    std::string error;      ///< For standard error; empty unless the input was refused.
    std::string kind = {};  ///< Of the error that stands in place of the answer, if one does.
};

/// The answer for one input, while a command writes it: JSON fields with `--json`, and otherwise lines.
class Report {
public:
    Report(std::span<const Input> batch, std::size_t index, const Settings& settings);
    Report(const Report&) = delete;
    Report& operator=(const Report&) = delete;

    /// How every line of JSON starts, up to the value of `file`.
    static std::string opening();

    const std::string& path() const { return path_; }
    /// All the inputs of the run, and the place of this one among them.
    std::span<const Input> batch() const { return batch_; }
    std::size_t index() const { return index_; }
    const Settings& settings() const { return settings_; }

    /// Inside the line's object, after `format` and `file`.
    JsonWriter& json() { return json_; }

    void print(std::string_view text) { text_ += text; }
    template <class... Values>
    void line(fmt::format_string<Values...> format, Values&&... values) {
        fmt::format_to(std::back_inserter(text_), format, std::forward<Values>(values)...);
        text_ += '\n';
    }

    /// These end the stages that `--timings` reports. What follows them counts as writing.
    void end_reading() { read_seconds_ += lap(); }
    void end_work() { work_seconds_ += lap(); }

    /// Counts the input as refused, though what has been written stands.
    void refuse(std::string cause) { refusal_ = std::move(cause); }

    Answer finish();
    /// Drops what has been written, and gives the error in its place.
    Answer fail(std::string_view kind, std::string_view message);

private:
    using Clock = std::chrono::steady_clock;

    void start();
    void write_timings();
    Answer close(std::string error);
    double lap();

    std::span<const Input> batch_;
    std::size_t index_;
    const std::string& path_;
    const Settings& settings_;
    std::string text_, refusal_;
    JsonWriter json_{text_};
    Clock::time_point lap_start_ = Clock::now();
    double read_seconds_ = 0, work_seconds_ = 0;
    std::string error_kind_;
};

}  // namespace unmill::cli
