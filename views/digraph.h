#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

namespace unmill {

/// A directed graph on the nodes 0 to size - 1. It keeps Boost.Graph, which is slow to compile, in one
/// source.
class Digraph {
public:
    using Arc = std::pair<std::size_t, std::size_t>;
    static constexpr std::size_t unreached = std::numeric_limits<std::size_t>::max();

    /// An arc that is given twice counts once.
    Digraph(std::size_t size, std::vector<Arc> arcs);

    std::size_t size() const;
    /// In ascending order.
    std::vector<std::size_t> successors(std::size_t node) const;
    /// For each node, the fewest arcs that lead to it from any of `sources`, or `unreached`.
    std::vector<std::size_t> distances_from(const std::vector<std::size_t>& sources) const;
    /// For each node, a number that it shares with just the nodes that are on a cycle with it.
    std::vector<std::size_t> strong_components() const;

private:
    struct Storage;
    std::shared_ptr<const Storage> storage_;
};

}  // namespace unmill
