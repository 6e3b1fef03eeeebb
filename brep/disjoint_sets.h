#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace unmill {

/// Sets of indices that can be united. Each is named by its lowest member, whatever the order of unions.
class DisjointSets {
public:
    explicit DisjointSets(std::size_t size) : parents_(size) {
        std::iota(parents_.begin(), parents_.end(), 0);
    }

    std::uint32_t find(std::size_t member) {
        auto at = static_cast<std::uint32_t>(member);
        while (parents_[at] != at) at = parents_[at] = parents_[parents_[at]];
        return at;
    }

    void unite(std::size_t a, std::size_t b) {
        const std::uint32_t first = find(a), second = find(b);
        parents_[std::max(first, second)] = std::min(first, second);
    }

private:
    std::vector<std::uint32_t> parents_;
};

}  // namespace unmill
