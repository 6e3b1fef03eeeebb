#pragma once

#include <functional>

#include "cli/report.h"

namespace unmill::cli {

/// Numbered tasks, each of which gives an answer.
struct Tasks {
    std::size_t count = 0;
    std::function<Answer(std::size_t task)> answer;
    /// The answer for a task whose process has ended.
    std::function<Answer(std::size_t task, std::string_view kind, std::string_view message)> failure;
    /// Gets the answers in order. False ends the run.
    std::function<bool(const Answer&)> deliver;
};

/// Runs `answer` in forked processes, since only a process can be stopped in the middle of a computation.
/// One that takes over `seconds` for a task, or crashes, is replaced. No other thread may be running.
void answer_in_processes(const Tasks& tasks, std::size_t processes, double seconds);

}  // namespace unmill::cli
