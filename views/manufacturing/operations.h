#pragma once

#include "views/manufacturing/schedule/trial.h"

namespace unmill::planning {

/// What the stages of a plan are built from.
struct Proof {
    /// An operation's removals, from `begin` up to `end`. A residual has none, and both are zero.
    struct Share {
        std::size_t operation = 0, begin = 0, end = 0;
    };
    struct Stretch {
        Solid goal, stock;
        Unwinding unwinding;
        std::vector<Share> shares;
    };
    std::vector<Stretch> stretches;
};

/// Fills in the plan's setups, operations, precedences, totals and proof, and what it leaves out. Returns the
/// first operation of each cut, which is none for those that are in the stock or left to the residual.
std::vector<std::optional<std::size_t>> add_operations(const Brief& brief, const Job& job, Trial trial,
                                                       Plan& plan);

}  // namespace unmill::planning
