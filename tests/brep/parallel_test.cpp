#include "brep/parallel.h"

#include <doctest/doctest.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <numeric>
#include <stdexcept>
#include <string>
#include <thread>

namespace unmill {
namespace {

TEST_CASE("results and exceptions come in the order of the items, on any number of threads") {
    const tbb::global_control most(tbb::global_control::max_allowed_parallelism, 8);
    std::vector<int> items(1000);
    std::iota(items.begin(), items.end(), 0);
    const auto same = [](int item) { return item; };
    const auto fail = [](int item) {
        if (item >= 499) throw std::runtime_error(std::to_string(item));
        return item;
    };
    for (const int threads : {1, 2, 8}) {
        tbb::task_arena(threads).execute([&] {
            CHECK(map_in_parallel(items, ItemCost::millisecond, same) == items);
            CHECK_THROWS_WITH(map_in_parallel(items, ItemCost::millisecond, fail), "499");
        });
    }
}

TEST_CASE("a few items that turn out to be slow are each done once") {
    std::vector<int> visits(9);
    tbb::task_arena(2).execute([&] {
        for_each_in_parallel(visits.size(), ItemCost::microsecond, [&](std::size_t i) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
            ++visits[i];
        });
    });
    CHECK(visits == std::vector<int>(9, 1));
}

}  // namespace
}  // namespace unmill
