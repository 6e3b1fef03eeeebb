#pragma once

#include <benchmark/benchmark.h>

#include <string>
#include <utility>
#include <vector>

namespace unmill::bench {

/// The usual table, and after it how many times as fast each stage is as the one named `yardstick`, by the
/// least processor time of its repetitions.
class RatioReporter : public benchmark::ConsoleReporter {
public:
    explicit RatioReporter(std::string yardstick)
        : ConsoleReporter(OO_None), yardstick_(std::move(yardstick)) {}

    void ReportRuns(const std::vector<Run>& runs) override;
    void Finalize() override;

private:
    struct Stage {
        std::string name;
        double time;
    };

    std::string yardstick_;
    std::vector<Stage> stages_;
};

}  // namespace unmill::bench
