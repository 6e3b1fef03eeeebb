#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace unmill {

/// Calls `work` for each index below `count`, on as many threads as that is worth.
void for_each_in_parallel(std::size_t count, const std::function<void(std::size_t)>& work);

/// The results are in the order of the items, whatever the threads.
template <class Item, class Work>
auto map_in_parallel(const std::vector<Item>& items, const Work& work) {
    std::vector<decltype(work(items.front()))> results(items.size());
    for_each_in_parallel(items.size(), [&](std::size_t i) { results[i] = work(items[i]); });
    return results;
}

}  // namespace unmill
