#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace unmill::comparison {

/// Two things that may be partners. The cost is from 0 to 1, which is that of leaving both single.
struct Candidate {
    std::size_t before = 0, after = 0;
    double cost = 0;
};

/// It has at least one of the two.
struct Couple {
    std::optional<std::size_t> before, after;
};

/// The one-to-one choice among the candidates with the least total cost: each earlier thing in order, with
/// any partner, and then the later ones that have none.
std::vector<Couple> assign(std::size_t before_count, std::size_t after_count,
                           const std::vector<Candidate>& candidates);

}  // namespace unmill::comparison
