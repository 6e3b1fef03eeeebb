#include "brep/parallel.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>

namespace unmill {
namespace {

std::size_t fewest_worth_sharing(ItemCost cost) {
    switch (cost) {
        case ItemCost::microsecond: return 200;
        case ItemCost::ten_microseconds: return 24;
        case ItemCost::millisecond: break;
    }
    return 2;
}

/// Gives the number of items done. A few may still be slow, as spline faces are.
std::size_t work_while_quick(std::size_t count, const std::function<void(std::size_t)>& work) {
    using Clock = std::chrono::steady_clock;
    constexpr std::size_t between_looks = 4;
    const Clock::time_point end = Clock::now() + std::chrono::microseconds(300);
    for (std::size_t i = 0; i < count; ++i) {
        if (i % between_looks == 1 && Clock::now() > end) return i;
        work(i);
    }
    return count;
}

}  // namespace

void for_each_in_parallel(std::size_t count, ItemCost cost, const std::function<void(std::size_t)>& work) {
    if (count < 2 || tbb::this_task_arena::max_concurrency() == 1) {
        for (std::size_t i = 0; i < count; ++i) work(i);
        return;
    }
    const std::size_t first = count < fewest_worth_sharing(cost) ? work_while_quick(count, work) : 0;
    if (first == count) return;
    std::atomic<std::size_t> first_failed = count;
    std::exception_ptr failure;
    std::mutex turn;
    const auto attempt = [&](std::size_t i) {
        try {
            if (i < first_failed) work(i);
        } catch (...) {
            const std::scoped_lock lock(turn);
            if (i > first_failed) return;
            first_failed = i;
            failure = std::current_exception();
        }
    };
    // Isolated, so that a thread that waits here does not start on another file of the batch.
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(first, count, attempt); });
    if (failure) std::rethrow_exception(failure);
}

}  // namespace unmill
