#pragma once

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <ctime>
#include <optional>
#include <vector>

namespace unmill::bench {

/// The processor time of one run.
template <class Work>
double milliseconds_once(const Work& work) {
    const std::clock_t start = std::clock();
    work();
    return 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// The least of a few runs.
template <class Work>
double milliseconds_for(const Work& work) {
    return std::min({milliseconds_once(work), milliseconds_once(work), milliseconds_once(work)});
}

inline double median_of(std::vector<double> values) {
    std::ranges::sort(values);
    return values.empty() ? 0 : values[values.size() / 2];
}

/// For a peer that may hang or crash. None where `work` gives none, or takes more than a few seconds.
template <class Result, class Work>
std::optional<Result> in_child_process(const Work& work) {
    constexpr unsigned most_seconds = 3;
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) return std::nullopt;
    Result result{};
    std::fflush(nullptr);  // or the child would print what is waiting a second time
    const pid_t child = fork();
    if (child == 0) {
        const rlimit limit{most_seconds, most_seconds};  // of processor time, so that load does not matter
        setrlimit(RLIMIT_CPU, &limit);
        const std::optional<Result> found = work();
        _exit(found && write(ends[1], &*found, sizeof result) == sizeof result ? 0 : 1);
    }
    close(ends[1]);
    const bool finished = read(ends[0], &result, sizeof result) == sizeof result;
    close(ends[0]);
    if (child > 0) waitpid(child, nullptr, 0);
    return finished ? std::optional(result) : std::nullopt;
}

}  // namespace unmill::bench
