#include "tests/support/rarer_shapes.h"

#include "brep/shapes/sweep.h"

namespace unmill {
namespace {

/// A prism 3 high over a part of a curve about the z axis, closed by its chord where it is open.
Solid prism_over(const Curve& curve, Interval range) {
    const Vec2 start = point_at(curve, range.low).head<2>(), end = point_at(curve, range.high).head<2>();
    const Vec2 middle = point_at(curve, range.middle()).head<2>();
    const bool closed = period_of(curve).has_value(), leftwards = cross(middle - start, end - middle) > 0;
    Solid solid = extrude({closed ? Contour::circle({0, 0}, start.x())
                                  : Contour(start).arc_to(end, leftwards ? 1 : -1).close()},
                          3);
    for (const EdgeId edge : solid.edges()) {
        const auto* circle = std::get_if<Circle>(&solid.curve_of(edge));
        if (circle == nullptr) continue;
        const Transform lift(Eigen::Translation3d(0, 0, circle->frame.origin.z()));
        solid.edit(solid[edge].curve) = transformed(curve, lift);
        solid.edit(edge).range = range;
    }
    for (const FaceId face : solid.faces())
        if (std::holds_alternative<Cylinder>(solid.surface_of(face)))
            solid.edit(solid[face].surface) = ExtrudedSurface{curve, Vec3::UnitZ()};
    return solid;
}

template <class Kind>
Solid with_replaced(Solid solid, const Surface& surface) {
    for (const FaceId face : solid.faces())
        if (std::holds_alternative<Kind>(solid.surface_of(face))) solid.edit(solid[face].surface) = surface;
    return solid;
}

}  // namespace

std::vector<RareShape> rarer_shapes() {
    const Frame upright = Frame::from(Vec3::Zero(), -Vec3::UnitY()),
                mirrored = Frame::from(Vec3::Zero(), -Vec3::UnitZ());
    const Solid ring = revolve({Contour::circle({5, 0}, 1)});
    const Solid half_rod = extrude({Contour({2, 0}).arc_to({-2, 0}, pi).close()}, 3);
    const Ellipse section{Frame::from({5, 0, 0}, upright.z), 2, 1};
    const Circle tube{Frame::from({5, 0, 0}, upright.z), 0.75};
    const OffsetSurface offset{ExtrudedSurface{Circle{{}, 1.5}, Vec3::UnitZ()}, 0.5};
    return {
        {"ellipse", prism_over(Ellipse{{}, 2, 5}, {0, full_turn}), 30 * pi},
        {"parabola", prism_over(Parabola{mirrored, 1}, {-1, 1}), 8},
        {"hyperbola", prism_over(Hyperbola{mirrored, 1, 1}, {-1, 1}), 3 * (std::sinh(2) / 2 - 1)},
        {"oval_ring", with_replaced<Torus>(ring, RevolvedSurface{section, {}}), 20 * pi * pi},
        {"offset", with_replaced<Cylinder>(half_rod, offset), 6 * pi},
        {"offset_round", with_replaced<Cylinder>(make_cylinder({}, 2, 3), offset), 12 * pi},
        {"offset_ring", with_replaced<Torus>(ring, OffsetSurface{RevolvedSurface{tube, {}}, 0.25}),
         10 * pi * pi},
    };
}

}  // namespace unmill
