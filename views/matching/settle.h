#pragma once

#include "views/matching/matching.h"
#include "views/matching/variant.h"

namespace unmill::matching {

/// From ties for all that the part shows of a variant, and their fit in its hull: finds the exact sizes and
/// pose, evaluates the shape there, and verifies it. None where any of that fails, or where the ties leave an
/// exposed side open. The result has no id.
std::optional<Occurrence> settle(const Terrain& part, const Species& species, const Variant& variant,
                                 const std::vector<Tie>& ties, Fit fit);

}  // namespace unmill::matching
