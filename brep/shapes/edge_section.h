#pragma once

#include "brep/shapes/outline.h"
#include "brep/topology/solid.h"

namespace unmill {

/// A cut square across an edge, in the xy plane of a frame whose origin is on the edge and whose z runs
/// along it. The two faces bound a wedge of less than a half turn: of material at a convex edge, and else of
/// air.
struct EdgeSection {
    Frame frame;
    bool convex = false;
    /// The start of the line or circle of each face, with the wedge on its left: the first leaves the origin
    /// along x, and the second arrives there.
    std::array<Stroke, 2> flanks;
    std::array<FaceId, 2> faces;
};

/// The section at `fraction` of the way along a halfedge. Throws Refusal where the edge is smooth, or where
/// its section is not the same all along: it must be a line between planes and cylinders that run with it,
/// or a circle between analytic faces about its axis.
EdgeSection section_of(const Solid& solid, HalfedgeId side, double fraction);

/// Throws Refusal with a message that says where the edge is, and then `fault`.
[[noreturn]] void refuse_edge(const Solid& solid, HalfedgeId side, std::string_view fault);

}  // namespace unmill
