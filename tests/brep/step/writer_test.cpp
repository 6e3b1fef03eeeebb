#include "brep/step/writer.h"

#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "brep/step/writing/records.h"
#include "tests/support/fixture.h"
#include "tests/support/swept_shapes.h"
#include "tests/support/valid.h"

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

/// Solids with the curves and surfaces that sweeps do not give, each with its volume.
std::vector<std::tuple<std::string, Solid, double>> rarer_shapes() {
    const Frame upright = Frame::from(Vec3::Zero(), -Vec3::UnitY()),
                mirrored = Frame::from(Vec3::Zero(), -Vec3::UnitZ());
    const Solid ring = revolve({Contour::circle({5, 0}, 1)});
    const Solid half_rod = extrude({Contour({2, 0}).arc_to({-2, 0}, pi).close()}, 3);
    const Ellipse section{Frame::from({5, 0, 0}, upright.z), 2, 1};
    const OffsetSurface offset{ExtrudedSurface{Circle{{}, 1.5}, Vec3::UnitZ()}, 0.5};
    return {
        {"ellipse", prism_over(Ellipse{{}, 2, 5}, {0, full_turn}), 30 * pi},
        {"parabola", prism_over(Parabola{mirrored, 1}, {-1, 1}), 8},
        {"hyperbola", prism_over(Hyperbola{mirrored, 1, 1}, {-1, 1}), 3 * (std::sinh(2) / 2 - 1)},
        {"oval_ring", with_replaced<Torus>(ring, RevolvedSurface{section, {}}), 20 * pi * pi},
        {"offset", with_replaced<Cylinder>(half_rod, offset), 6 * pi},
        {"offset_round", with_replaced<Cylinder>(make_cylinder({}, 2, 3), offset), 12 * pi},
    };
}

void check_round_trip(const Solid& solid, double volume) {
    const std::string text = to_step(solid);
    for (const bool normalise : {false, true}) {
        const Solid again = parse_step(text, {normalise}).bodies.front().solid;
        check_valid(again);
        CHECK(mass_of(again).volume == doctest::Approx(volume).epsilon(1e-6));
        CHECK(again.all<Face>().size() == solid.all<Face>().size());
        CHECK(again.all<Shell>().size() == solid.all<Shell>().size());
    }
}

TEST_CASE("every kind of curve and surface reads back as it was written") {
    for (const SweptShape& shape : swept_shapes()) {
        INFO(shape.name);
        check_round_trip(shape.solid, shape.volume);
    }
    for (const auto& shape : rarer_shapes()) {
        INFO(std::get<std::string>(shape));
        check_valid(std::get<Solid>(shape));
        check_round_trip(std::get<Solid>(shape), std::get<double>(shape));
    }
}

TEST_CASE("fixtures read back as they were written") {
    for (const std::string name : {"bracket", "torus", "sphere", "cone", "void", "self_touching", "lofted",
                                   "cross_drilled_rod", "drilled_torus", "dimpled_sphere"}) {
        INFO(name);
        const Solid solid = load_fixture(name);
        check_round_trip(solid, mass_of(solid).volume);
    }
}

TEST_CASE("each placement of a body is written in its place") {
    const Transform shift(Eigen::Translation3d(10, 0, 0));
    const Body body{make_cylinder({}, 1, 1), "pin", 0, {Transform::Identity(), shift}};
    const StepFile file = parse_step(to_step({body}));
    REQUIRE(file.bodies.size() == 2);
    CHECK(file.bodies[1].solid[*file.bodies[1].solid.vertices()].point.x() > 8);
}

TEST_CASE("a name stays text") {
    const std::string name = "it's a \\ \n#1=X(''); {} \u00d8 \U0001F529";
    const std::string text = to_step(make_cylinder({}, 1, 1), name);
    CHECK(std::ranges::all_of(text, [](char c) { return c == '\n' || (c >= ' ' && c <= '~'); }));
    CHECK(parse_step(text).bodies.front().name == name);
    CHECK(step_writer::literal("\xc3(") == R"('\X2\FFFD\X0\(')");
}

TEST_CASE("numbers are written as reals") {
    CHECK(step_writer::real(-0.0) == "0.");
    CHECK(step_writer::real(1e-6) == "1.E-06");
    CHECK(step_writer::real(2.5) == "2.5");
    CHECK_THROWS_AS(step_writer::real(infinity), Refusal);
}

TEST_CASE("an empty solid is not written") { CHECK_THROWS_AS(to_step(Solid()), Refusal); }

}  // namespace
}  // namespace unmill
