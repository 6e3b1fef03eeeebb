#pragma once

#include "views/manufacturing/proof/attempt.h"

namespace unmill::proof {

/// Ever bolder ways to cancel a pass. One is tried only when no pass is left for those before it.
enum class Resort : std::uint8_t {
    as_planned,
    again,       ///< The same, once the other passes have had their turn.
    widened,     ///< With the faces that it shares, or with lids.
    other_way,   ///< From its other directions.
    in_company,  ///< With its neighbours of the same type.
    any_way,     ///< From the directions of other passes.
    in_parts,    ///< Only the faces that one direction sees.
    none
};

/// The attempts that a resort stands for, in the order in which to make them. `closes` says whether the pass
/// had a lamina as it was planned; without one, a new direction alone is no use.
std::vector<Attempt> attempts_at(Resort resort, std::size_t pass, bool closes,
                                 const std::vector<Pass>& passes, const Solid& solid, const Ledger& ledger);

}  // namespace unmill::proof
