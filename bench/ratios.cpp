#include "bench/ratios.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

namespace unmill::bench {

void RatioReporter::ReportRuns(const std::vector<Run>& runs) {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
        if (run.run_type != Run::RT_Iteration) continue;
        const auto stage = std::ranges::find(stages_, run.run_name.function_name, &Stage::name);
        if (stage == stages_.end()) {
            stages_.push_back({run.run_name.function_name, run.GetAdjustedCPUTime()});
        } else {
            stage->time = std::min(stage->time, run.GetAdjustedCPUTime());
        }
    }
}

void RatioReporter::Finalize() {
    std::ostream& out = GetOutputStream();
    const auto yardstick = std::ranges::find(stages_, yardstick_, &Stage::name);
    if (yardstick == stages_.end()) {
        out << fmt::format("\nNo ratios: {} is not built in, or was not run.\n", yardstick_);
        return;
    }
    out << fmt::format("\nTimes as fast as {}:\n", yardstick_);
    for (const Stage& stage : stages_)
        if (stage.name != yardstick_)
            out << fmt::format("  {:18}{:8.1f}\n", stage.name, yardstick->time / stage.time);
}

}  // namespace unmill::bench
