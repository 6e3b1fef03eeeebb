#include "recognition/part/parallel.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace unmill {

void for_each_in_parallel(std::size_t count, const std::function<void(std::size_t)>& work) {
    constexpr std::size_t fewest_worth_sharing = 24;  // each takes microseconds
    if (count < fewest_worth_sharing) {
        for (std::size_t i = 0; i < count; ++i) work(i);
        return;
    }
    // Isolated, so that a thread that waits here does not start on another file of the batch.
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, count, work); });
}

}  // namespace unmill
