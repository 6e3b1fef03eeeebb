#include "regions/convexity.h"
#include "brep/parallel.h"

namespace unmill {

namespace {

/// Where two faces fold back on each other, a step away from the edge shows what lies between them: material,
/// as at a hole that just touches a wall, or air, as under a rod that lies on a plate.
EdgeConvexity convexity_of_cusp(const Solid& solid, EdgeId edge) {
    constexpr double step_share = 0.05;
    const HalfedgeId side = forward(edge);
    const Axis at = along(solid, side, 0.5);
    const Vec3 normal = outward_normal(solid, solid.face_of(side), at.origin);
    const double step = step_share * (along(solid, side, 0.25).origin - at.origin).norm();
    const auto foot_on = [&](FaceId face) {
        const Surface& surface = solid.surface_of(face);
        return point_at(surface, parameters_of(surface, at.origin + step * normal.cross(at.direction)));
    };
    const bool air_between = normal.dot(foot_on(solid.face_across(side)) - foot_on(solid.face_of(side))) > 0;
    return air_between ? EdgeConvexity::concave : EdgeConvexity::convex;
}

}  // namespace

EdgeConvexity convexity_of(const Solid& solid, EdgeId edge) {
    const HalfedgeId side = forward(edge);
    const FaceId left = solid.face_of(side), right = solid.face_across(side);
    if (solid[left].surface == solid[right].surface && solid[left].reversed == solid[right].reversed)
        return EdgeConvexity::smooth;
    // Two planes meet at one angle throughout, and that angle is known far better than a curved face's.
    const bool planar = std::holds_alternative<Plane>(solid.surface_of(left)) &&
                        std::holds_alternative<Plane>(solid.surface_of(right));
    bool folded = false;
    for (const double fraction : {0.5, 0.2, 0.8}) {
        const Axis at = along(solid, side, fraction);
        const Vec3 first = outward_normal(solid, left, at.origin),
                   second = outward_normal(solid, right, at.origin);
        const double turn = first.cross(second).dot(at.direction);
        if (std::abs(turn) > (planar ? Tolerance::angle : Tolerance::tangency))
            return turn > 0 ? EdgeConvexity::convex : EdgeConvexity::concave;
        folded = first.dot(second) < 0;
    }
    return folded ? convexity_of_cusp(solid, edge) : EdgeConvexity::smooth;
}

Bend bend_of(const Solid& solid, FaceId face) {
    const Surface& surface = solid.surface_of(face);
    if (std::holds_alternative<Plane>(surface)) return Bend::flat;
    double bending = 1;
    if (!is_analytic(surface) && solid[face].loop) {
        bending = 0;
        for (const HalfedgeId side : solid.halfedges_of(solid[face].loop)) {
            const Interval range =
                curvatures_at(surface, parameters_of(surface, along(solid, side, 0.5).origin));
            bending += range.high >= -range.low ? range.high : range.low;
        }
    }
    return (bending > 0) != solid[face].reversed ? Bend::convex : Bend::concave;
}

std::string_view name_of(EdgeConvexity convexity) {
    switch (convexity) {
        case EdgeConvexity::convex: return "convex";
        case EdgeConvexity::concave: return "concave";
        case EdgeConvexity::smooth: return "smooth";
    }
    return {};
}

Convexity convexity_of(const Solid& solid) {
    Convexity convexity;
    convexity.edges.resize(solid.all<Edge>().capacity());
    convexity.bends.resize(solid.all<Face>().capacity());
    for_each_in_parallel(solid.all<Edge>(), ItemCost::microsecond,
                         [&](EdgeId edge) { convexity.edges[edge] = convexity_of(solid, edge); });
    for_each_in_parallel(solid.all<Face>(), ItemCost::microsecond,
                         [&](FaceId face) { convexity.bends[face] = bend_of(solid, face); });
    return convexity;
}

}  // namespace unmill
