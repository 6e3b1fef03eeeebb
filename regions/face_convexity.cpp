#include "regions/face_convexity.h"

#include <set>

#include "regions/extent.h"
#include "regions/local_relief.h"

namespace unmill {
namespace {

Joint joint_of(EdgeConvexity convexity, Bend left, Bend right) {
    if (convexity == EdgeConvexity::convex) return Joint::convex;
    if (convexity == EdgeConvexity::concave) return Joint::concave;
    const bool convex = left == Bend::convex || right == Bend::convex;
    const bool concave = left == Bend::concave || right == Bend::concave;
    if (convex == concave) return convex ? Joint::inflection : Joint::level;
    return convex ? Joint::convex : Joint::concave;
}

/// Whether the loop goes round the surface, as the ends of a shaft do, and so encloses no part of it.
bool wraps(const Solid& solid, LoopId loop) {
    const Surface& surface = solid.surface_of(solid[loop].face);
    const ParameterSpace space = parameter_space(surface);
    // A sphere has no axis of its own to go round.
    if (!space.u_wraps || std::holds_alternative<Sphere>(surface) || !solid[loop].halfedge) return false;
    const Vec2 start = parameters_of(surface, solid[solid.origin(solid[loop].halfedge)].point);
    Vec2 at = start;
    for (const HalfedgeId side : solid.halfedges_of(loop))
        for (const double fraction : {0.2, 0.4, 0.6, 0.8, 1.0})
            at = parameters_near(surface, along(solid, side, fraction).origin, at);
    const Vec2 travel = (at - start).cwiseAbs();
    return travel.x() > space.u.length() / 2 || (space.v_wraps && travel.y() > space.v.length() / 2);
}

/// The loops that wrap are the outer ones. Where none does, the widest is.
void mark_inner_loops(const Solid& solid, FaceId face, SideArray<LoopId, bool>& inner) {
    const LoopId first = solid[face].loop;
    if (!first) return;
    inner[first] = false;
    if (solid[first].next == first) return;
    bool any_wraps = false;
    for (const LoopId loop : solid.loops_of(face)) {
        inner[loop] = !wraps(solid, loop);
        any_wraps = any_wraps || !inner[loop];
    }
    if (any_wraps) return;
    LoopId widest = first;
    double greatest = 0;
    for (const LoopId loop : solid.loops_of(face)) {
        const Box box = outline_box(solid, loop, {});
        if (box.isEmpty() || box.diagonal().norm() <= greatest) continue;
        greatest = box.diagonal().norm();
        widest = loop;
    }
    inner[widest] = false;
}

FaceConvexity convexity_of_plane(const Solid& solid, const Relief& relief, FaceId face) {
    bool convex = false, concave = false;
    for (const LoopId loop : solid.loops_of(face)) {
        if (relief.inner[loop]) continue;
        for (const HalfedgeId side : solid.halfedges_of(loop)) {
            convex = convex || relief.joints[edge_of(side)] == Joint::convex;
            concave = concave || relief.joints[edge_of(side)] == Joint::concave;
        }
    }
    if (convex == concave) return FaceConvexity::mixed;
    return convex ? FaceConvexity::convex : FaceConvexity::concave;
}

void study_face(Relief& relief, const Solid& solid, FaceId face, Bend bend) {
    mark_inner_loops(solid, face, relief.inner);
    switch (bend) {
        case Bend::flat: relief.faces[face] = convexity_of_plane(solid, relief, face); break;
        case Bend::convex: relief.faces[face] = FaceConvexity::convex; break;
        case Bend::concave: relief.faces[face] = FaceConvexity::concave; break;
    }
}

void make_room(Relief& relief, const Solid& solid) {
    relief.joints.resize(solid.all<Edge>().capacity());
    relief.faces.resize(solid.all<Face>().capacity());
    relief.inner.resize(solid.all<Loop>().capacity());
}

}  // namespace

Relief relief_of(const Solid& solid) {
    const Convexity convexity = convexity_of(solid);
    Relief relief;
    make_room(relief, solid);
    for (const EdgeId edge : solid.edges())
        relief.joints[edge] = joint_of(convexity.edges[edge], convexity.bends[solid.face_of(forward(edge))],
                                       convexity.bends[solid.face_across(forward(edge))]);
    for (const FaceId face : solid.faces()) study_face(relief, solid, face, convexity.bends[face]);
    return relief;
}

std::vector<FaceId> refresh(Relief& relief, const Solid& solid, std::span<const FaceId> faces,
                            std::span<const EdgeId> edges) {
    make_room(relief, solid);
    std::set<LoopId> changed;
    for (const EdgeId edge : edges) {
        relief.joints[edge] =
            joint_of(convexity_of(solid, edge), bend_of(solid, solid.face_of(forward(edge))),
                     bend_of(solid, solid.face_across(forward(edge))));
        changed.insert({solid[forward(edge)].loop, solid[backward(edge)].loop});
    }
    const SideArray<LoopId, bool> was_inner = relief.inner;
    for (const FaceId face : faces) {
        study_face(relief, solid, face, bend_of(solid, face));
        for (const LoopId loop : solid.loops_of(face))
            if (relief.inner[loop] != was_inner[loop]) changed.insert(loop);
    }
    std::vector<FaceId> across;
    for (const LoopId loop : changed)
        for (const HalfedgeId side : solid.halfedges_of(loop)) across.push_back(solid.face_across(side));
    return across;
}

}  // namespace unmill
