#pragma once

#include <vector>

#include "views/policy.h"

namespace unmill {

using Faces = std::vector<FaceId>;

/// What the design policy knows of a face before it weighs the two readings.
enum class FaceRole : std::uint8_t {
    outside,  ///< It has no concave edge to explain.
    hollow,   ///< It has: it is the wall or floor of a cut, or the flank or ground of a boss.
    cut,      ///< No designer would have added it.
};

/// Bosses that reach the edge of what they stand on, and so could as well be what slots and steps left.
struct FlushBosses {
    std::vector<Faces> bosses;
    Faces grounds;  ///< The floors of those slots and steps.
};

/// Takes the `cavities`, which are hollow faces joined at concave edges, by the plane of their floors. Those
/// on one plane give way to the bosses between them if these are fewer, or as many and cover less of the
/// plane.
FlushBosses flush_bosses_of(const Evidence& part, const SideArray<FaceId, FaceRole>& roles,
                            const std::vector<Faces>& cavities);

/// Whether the edge is concave and on an inner loop: there something stands on a face, clear of its rim.
bool is_foot(const Evidence& part, EdgeId edge);

}  // namespace unmill
