#pragma once

#include <span>

#include "regions/region_solid.h"

namespace unmill {

// Both are sequences of region Euler operators, and cost what the faces that move cost.

/// Makes a region of some faces of one region. They are in ascending order, and need not be connected.
RegionId carve(RegionSolid& regions, const Solid& solid, std::span<const FaceId> faces);

/// The inverse: gives the faces of `region` to `heir`, and removes the boundary between the two.
void unite(RegionSolid& regions, const Solid& solid, RegionId region, RegionId heir);

}  // namespace unmill
