#pragma once

#include "regions/convexity.h"

namespace unmill {

enum class FaceConvexity : std::uint8_t { convex, concave, mixed };

/// How an edge counts when faces are joined into regions. A smooth edge counts as the curved face beside it.
enum class Joint : std::uint8_t {
    convex,
    concave,
    level,       ///< Smooth between two planes: it suits a region of either nature.
    inflection,  ///< Smooth between a convex face and a concave one: always a boundary.
};

/// What regions are made from.
struct Relief {
    SideArray<EdgeId, Joint> joints;
    /// A curved face has the convexity of its bend, and a plane that of the edges of its outer loop.
    SideArray<FaceId, FaceConvexity> faces;
    /// Whether the loop is a ring inside its face. One that wraps round the face's surface is not.
    SideArray<LoopId, bool> inner;
};

Relief relief_of(const Solid& solid);

}  // namespace unmill
