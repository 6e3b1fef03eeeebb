#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "brep/table.h"

namespace unmill {

/// About how long one item of work takes, which tells how many make it worth waking another thread.
enum class ItemCost : std::uint8_t { microsecond, ten_microseconds, millisecond };

/// Calls `work` for each index below `count`, on as many threads as that is worth. Where several calls throw,
/// the exception of the lowest index comes out, as it would on one thread.
void for_each_in_parallel(std::size_t count, ItemCost cost, const std::function<void(std::size_t)>& work);

/// The same for the id of each live row.
template <class Row, class Key, class Work>
void for_each_in_parallel(const Table<Row, Key>& table, ItemCost cost, const Work& work) {
    for_each_in_parallel(table.capacity(), cost, [&](std::size_t i) {
        if (table.contains(Key(i))) work(Key(i));
    });
}

/// The results are in the order of the items, whatever the threads.
template <class Item, class Work>
auto map_in_parallel(const std::vector<Item>& items, ItemCost cost, const Work& work) {
    std::vector<decltype(work(items.front()))> results(items.size());
    for_each_in_parallel(items.size(), cost, [&](std::size_t i) { results[i] = work(items[i]); });
    return results;
}

}  // namespace unmill
