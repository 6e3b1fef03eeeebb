#include "regions/extent.h"

namespace unmill {

Box outline_box(const Solid& solid, LoopId loop, const Frame& frame) {
    Box box;
    for (const HalfedgeId side : solid.halfedges_of(loop)) {
        const Curve& curve = solid.curve_of(edge_of(side));
        box.extend(frame.local(solid[solid.origin(side)].point));
        if (std::holds_alternative<Line>(curve)) continue;
        const Interval range = solid[edge_of(side)].range;
        const Interval x = extent_of(curve, range, frame.x), y = extent_of(curve, range, frame.y),
                       z = extent_of(curve, range, frame.z);
        const Vec3 origin = frame.local_direction(frame.origin);
        box.extend(Vec3(x.low, y.low, z.low) - origin);
        box.extend(Vec3(x.high, y.high, z.high) - origin);
    }
    return box;
}

Box outline_box(const Solid& solid, std::span<const FaceId> faces, const Frame& frame) {
    Box box;
    for (const FaceId face : faces) {
        for (const LoopId loop : solid.loops_of(face)) box.extend(outline_box(solid, loop, frame));
        if (solid[face].loop) continue;
        const Surface& surface = solid.surface_of(face);
        const ParameterSpace space = parameter_space(surface);
        for (const double u : {0.0, 0.25, 0.5, 0.75})
            for (const double v : {0.0, 0.25, 0.5, 0.75, 1.0})
                box.extend(frame.local(point_at(surface, Vec2(space.u.at(u), space.v.at(v)))));
    }
    return box;
}

double rough_length(const Solid& solid, EdgeId edge) {
    const Interval range = solid[edge].range;
    return evaluate(solid.curve_of(edge), range.middle()).first.norm() * range.length();
}

}  // namespace unmill
