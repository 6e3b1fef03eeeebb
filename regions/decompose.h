#pragma once

#include <string_view>
#include <vector>

#include "regions/face_convexity.h"
#include "regions/region_solid.h"

namespace unmill {

/// How the faces are to be divided: a region is the faces that joining edges connect.
struct Partition {
    SideArray<FaceId, Nature> natures;
    SideArray<EdgeId, bool> joins;  ///< Only ever between faces of one nature.
};

/// Convex faces are additive, concave ones subtractive, and mixed ones all as `mixed` says.
SideArray<FaceId, Nature> natures_of(const Solid& solid, const Relief& relief, Nature mixed);

/// Joins additive faces at convex edges, and subtractive faces at concave ones.
Partition partition_of(const Solid& solid, const Relief& relief, SideArray<FaceId, Nature> natures);

/// The sets of faces that `joins` connects, each in ascending order.
std::vector<std::vector<FaceId>> patches_of(const Solid& solid, const SideArray<EdgeId, bool>& joins);

/// Starts from one region for each shell and carves the others out of those, by the region Euler operators.
RegionSolid decompose(const Solid& solid, const Partition& partition);

}  // namespace unmill
