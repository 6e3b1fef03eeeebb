#pragma once

#include "regions/cancel/leeway.h"

// Where the neighbours do not close over a feature by adding material, its removal needs walls of its own.
// These start at `edges`, which are the neighbours' halfedges on its boundary. Lines and circles give them.

namespace unmill::proof {

/// Square to the neighbours. Over a concave blend they leave the corner that a roughing tool would.
std::vector<Lid> square_lids(const Solid& solid, const std::vector<HalfedgeId>& edges);

/// Along the tool, so that the removal is the feature's shadow.
std::vector<Lid> upright_lids(const Solid& solid, const std::vector<HalfedgeId>& edges,
                              const Vec3& direction);

}  // namespace unmill::proof
