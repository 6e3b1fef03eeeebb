#pragma once

#include <vector>

#include "views/digraph.h"

namespace unmill {

/// For each feature, the numbers of the directions from which it can be cut: at least one, the best first.
using Options = std::vector<std::vector<std::size_t>>;

struct Setups {
    std::vector<std::size_t> directions;  ///< Of each setup in turn. Precedence may bring one back.
    std::vector<std::size_t> of_feature;
};

/// Covers the features with as few setups as `precedence`, from `precedence_of`, allows. The answer is the
/// least possible unless the search runs out of a fixed budget of steps; it is then the best one met.
Setups setups_of(const Digraph& precedence, const Options& options);

}  // namespace unmill
