#pragma once

#include <string_view>

#include "brep/topology/solid.h"

namespace unmill {

enum class EdgeConvexity : std::uint8_t { convex, concave, smooth };

/// How a face itself curves, by its tighter curvature: a shaft is convex and a bore concave.
enum class Bend : std::uint8_t { flat, convex, concave };

/// How the two faces meet at the middle of the edge, or near it where they are tangent only there.
EdgeConvexity convexity_of(const Solid& solid, EdgeId edge);
Bend bend_of(const Solid& solid, FaceId face);

std::string_view name_of(EdgeConvexity convexity);

/// Both, for a whole solid.
struct Convexity {
    SideArray<EdgeId, EdgeConvexity> edges;
    SideArray<FaceId, Bend> bends;
};

Convexity convexity_of(const Solid& solid);

}  // namespace unmill
