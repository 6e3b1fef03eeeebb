#pragma once

#include <vector>

#include "views/digraph.h"

namespace unmill::planning {

/// For each cut, the numbers of the directions from which it can be made: at least one, the best first.
using Options = std::vector<std::vector<std::size_t>>;

struct Setups {
    std::vector<std::size_t> directions;  ///< Of each setup in turn. Precedence may bring one back.
    std::vector<std::size_t> of_cut;
};

/// Covers the cuts with as few setups as `precedence` allows. The answer is the
/// least possible unless the search runs out of a fixed budget of steps; it is then the best one met.
Setups setups_of(const Digraph& precedence, const Options& options);

/// Follows the nodes of a graph without cycles as they become ready. Its first nodes are cuts. Any others are
/// gates, which are passed as soon as they are ready.
class Frontier {
public:
    Frontier(const Digraph& precedence, std::size_t cuts);

    /// The cuts that wait for nothing.
    std::vector<std::size_t> start();
    /// Marks a cut as made, and returns those that waited only for it.
    std::vector<std::size_t> finish(std::size_t cut) { return release({cut}); }

private:
    std::vector<std::size_t> release(std::vector<std::size_t> done);

    Digraph precedence_;
    std::size_t cuts_;
    std::vector<std::size_t> waiting_;
};

}  // namespace unmill::planning
