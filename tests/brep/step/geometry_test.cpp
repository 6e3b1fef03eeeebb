#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/brep/step/step_text.h"

namespace unmill {
namespace {

using doctest::Approx;
using Reference = StepText::Reference;

Reference circle(StepText& step, double radius, double z = 0) {
    return step.add(fmt::format("CIRCLE('',{},{})", step.frame({0, 0, z}), radius));
}
Reference plane(StepText& step, double z = 0) { return step.add("PLANE(''," + step.frame({0, 0, z}) + ")"); }
Reference vector(StepText& step, const Vec3& along) {
    return step.add("VECTOR(''," + step.direction(along) + ",1.)");
}
Reference cylinder(StepText& step, double radius) {
    return step.add(fmt::format("CYLINDRICAL_SURFACE('',{},{})", step.frame({0, 0, 0}), radius));
}

Reference ring(StepText& step, const Reference& curve, const Vec3& start) {
    const Reference vertex = step.vertex(start);
    return step.edge(vertex, vertex, curve);
}

/// A rod of radius 2 and height 3 with the given wall, and the given curve round its foot.
StepFile rod(StepText& step, const Reference& wall, const Reference& foot, bool same_sense = true) {
    const Reference low = ring(step, foot, {2, 0, 0}), high = ring(step, circle(step, 2, 3), {2, 0, 3});
    step.solid({step.face(wall, {{low}, {"-" + high}}, same_sense),
                step.face(plane(step), {{"-" + low}}, false), step.face(plane(step, 3), {{high}})});
    return step.read();
}

void check_plain_rod(const StepFile& file) {
    CHECK(volume_of(file) == Approx(12 * pi));
    const Solid& solid = file.bodies.at(0).solid;
    CHECK(std::holds_alternative<Cylinder>(solid.surface_of(FaceId(0))));
    for (const EdgeId edge : solid.edges()) CHECK(std::holds_alternative<Circle>(solid.curve_of(edge)));
}

/// A cap on `surface` over a circle in the plane z = 0.
double cap_volume(StepText& step, const Reference& surface, double radius, double angle_unit = 1,
                  bool same_sense = true) {
    const Reference rim = ring(step, circle(step, radius), {radius, 0, 0});
    step.representation(
        {step.solid({step.face(surface, {{rim}}, same_sense), step.face(plane(step), {{"-" + rim}}, false)})},
        1, angle_unit);
    return volume_of(step.read());
}

TEST_CASE("swept, offset and trimmed surfaces are read, and become the cylinders that they are") {
    StepText step;
    const auto extruded = [&](double radius) {
        const Reference profile = circle(step, radius);
        return step.add(
            fmt::format("SURFACE_OF_LINEAR_EXTRUSION('',{},{})", profile, vector(step, {0, 0, 1})));
    };
    Reference wall;
    SUBCASE("extruded") { wall = extruded(2); }
    SUBCASE("revolved") {
        const Reference start = step.point({2, 0, 0}),
                        line = step.add(fmt::format("LINE('',{},{})", start, vector(step, {0, 0, 1})));
        wall = step.add(fmt::format("SURFACE_OF_REVOLUTION('',{},{})", line,
                                    step.add("AXIS1_PLACEMENT(''," + step.point({0, 0, 0}) + ",$)")));
    }
    SUBCASE("offset cylinder") { wall = step.add("OFFSET_SURFACE(''," + cylinder(step, 3) + ",-1.,.F.)"); }
    SUBCASE("offset sweep") { wall = step.add("OFFSET_SURFACE(''," + extruded(1) + ",1.,.F.)"); }
    SUBCASE("trimmed") {
        wall = step.add("RECTANGULAR_TRIMMED_SURFACE(''," + cylinder(step, 2) + ",0.,7.,0.,3.,.T.,.T.)");
    }
    const StepFile file = rod(step, wall, circle(step, 2));
    check_plain_rod(file);
    CHECK(file.notes.size() == 1);  // About the units; nothing had to be turned.
}

TEST_CASE("curves that are defined by others are read") {
    StepText step;
    const Reference wall = cylinder(step, 2);
    const auto arc = [&](double from, double to, char sense) {
        return step.add(
            fmt::format("TRIMMED_CURVE('',{},(PARAMETER_VALUE({})),(PARAMETER_VALUE({})),.{}.,.PARAMETER.)",
                        circle(step, 2), from, to, sense));
    };
    const auto pcurve = [&](const Reference& surface, const Reference& curve) {
        return step.add(fmt::format("PCURVE('',{},{})", surface,
                                    step.add("DEFINITIONAL_REPRESENTATION('',(" + curve + "),$)")));
    };
    Reference foot;
    SUBCASE("trimmed") { foot = arc(0, full_turn, 'T'); }
    SUBCASE("on a surface") { foot = step.add("SURFACE_CURVE(''," + circle(step, 2) + ",(),.CURVE_3D.)"); }
    SUBCASE("offset") { foot = step.add("OFFSET_CURVE_3D(''," + circle(step, 3) + ",1.,.F.,$)"); }
    SUBCASE("in a plane's parameters") { foot = pcurve(plane(step), circle(step, 2)); }
    SUBCASE("in a cylinder's parameters") {
        const Reference start = step.point({0, 0, 0});
        foot = pcurve(wall, step.add(fmt::format("LINE('',{},{})", start, vector(step, {1, 0, 0}))));
    }
    SUBCASE("composite") {
        foot =
            step.add("COMPOSITE_CURVE(''," +
                     list_of({step.add("COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.," + arc(0, 2, 'T') + ")"),
                              step.add("COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.F.," + arc(0, 2, 'F') + ")")}) +
                     ",.F.)");
    }
    check_plain_rod(rod(step, wall, foot));
}

TEST_CASE("splines with implied knots are read") {
    // The area between each curve and its chord, for the same three poles.
    const std::vector<std::pair<std::string, double>> forms{
        {"BEZIER_CURVE('',2,{},.UNSPECIFIED.,.F.,.F.)", 4.0 / 3},
        {"QUASI_UNIFORM_CURVE('',2,{},.UNSPECIFIED.,.F.,.F.)", 4.0 / 3},
        {"UNIFORM_CURVE('',1,{},.UNSPECIFIED.,.F.,.F.)", 2},
        {"POLYLINE('',{})", 2}};
    for (const auto& form : forms) {
        StepText step;
        std::vector<Reference> bows, chords, starts, ends;
        for (const double z : {0, 1}) {
            starts.push_back(step.vertex({1, 0, z}));
            ends.push_back(step.vertex({-1, 0, z}));
            const std::string poles =
                list_of({step.point({1, 0, z}), step.point({0, 2, z}), step.point({-1, 0, z})});
            bows.push_back(step.add(replaced(form.first, "{}", poles)));
            chords.push_back(step.edge(ends.back(), starts.back(), "$"));
        }
        const Reference wall =
            step.add(fmt::format("SURFACE_OF_LINEAR_EXTRUSION('',{},{})", bows[0], vector(step, {0, 0, 1})));
        const Reference low = step.edge(starts[0], ends[0], bows[0]),
                        high = step.edge(starts[1], ends[1], bows[1]);
        const Reference right = step.edge(starts[0], starts[1], "$"), left = step.edge(ends[0], ends[1], "$");
        step.solid({step.face(wall, {{low, left, "-" + high, "-" + right}}),
                    step.face(plane(step), {{"-" + low, "-" + chords[0]}}, false),
                    step.face(plane(step, 1), {{high, chords[1]}}),
                    step.face(step.add("PLANE(''," + step.frame({0, 0, 0}, {0, -1, 0}) + ")"),
                              {{chords[0], right, "-" + chords[1], "-" + left}})});
        CHECK(volume_of(step.read()) == Approx(form.second));
    }
}

TEST_CASE("an edge along the core of a tube that is thinner than the tolerance is refused") {
    for (const char* tube : {"1.E-4", "1.E-9", "1.E-320"}) {
        StepText step;
        const auto frame = step.frame({0, -0.001, 2}, {0, -0.001, 1}), vertex = step.vertex({1, -0.001, 2});
        // A circle would be traced without looking at the tube.
        const auto rim = step.edge(vertex, vertex, step.add(fmt::format("ELLIPSE('',{},1.,1.)", frame)));
        const auto torus = step.add(fmt::format("TOROIDAL_SURFACE('',{},-1.,{})", frame, tube));
        const auto plane = step.add(fmt::format("PLANE('',{})", frame));
        step.representation(
            {step.solid({step.face(torus, {{rim}}), step.face(plane, {{"-" + rim}}, false)})});
        check_refused(step.text(), RefusalKind::invalid_solid, "thinner than the gap");
    }
}

TEST_CASE("a cone may be in degrees, and used beyond its apex") {
    StepText step;
    const Reference cone = step.add(fmt::format("CONICAL_SURFACE('',{},1.,45.)", step.frame({0, 0, 4})));
    CHECK(cap_volume(step, cone, 3, 0.0174533) == Approx(9 * pi));
}

TEST_CASE("a torus whose tube crosses its axis gives the sheet that the face is on") {
    const double height = std::sqrt(3.0), half_lemon = pi * (3 * height - 4 * pi / 3);
    StepText step;
    const Reference frame = step.frame({0, 0, 0});
    SUBCASE("by a negative radius") {
        CHECK(cap_volume(step, step.add("TOROIDAL_SURFACE(''," + frame + ",-1.,2.)"), 1) ==
              Approx(half_lemon));
    }
    SUBCASE("by selection") {
        CHECK(cap_volume(step, step.add("DEGENERATE_TOROIDAL_SURFACE(''," + frame + ",1.,2.,.F.)"), 1) ==
              Approx(half_lemon));
    }
}

TEST_CASE("a normal that is against its loops is turned") {
    StepText step;
    const Reference wall = cylinder(step, 2);
    const StepFile file = rod(step, wall, circle(step, 2), false);
    check_plain_rod(file);
    CHECK(file.notes.back().find("normals") != std::string::npos);
}

TEST_CASE("the normal of a blend is turned where it is against those of its neighbours") {
    StepText step;
    const Reference low = ring(step, circle(step, 2), {2, 0, 0}),
                    high = ring(step, circle(step, 2, 3), {2, 0, 3});
    const Reference wall = step.face(cylinder(step, 2), {{low}, {"-" + high}});
    const Reference top = ring(step, circle(step, 1, 4), {1, 0, 4});
    const Reference blend = step.add("TOROIDAL_SURFACE(''," + step.frame({0, 0, 3}) + ",1.,1.)");
    step.solid({wall, step.face(plane(step), {{"-" + low}}, false),
                step.face(blend, {{high}, {"-" + top}}, false), step.face(plane(step, 4), {{top}})});
    CHECK(volume_of(step.read()) == Approx(12 * pi + pi * (5.0 / 3 + pi / 2)));
}

TEST_CASE("an arc whose vertices are swapped is mended from its loops") {
    StepText step;
    std::vector<Reference> starts, ends, arcs, chords;
    for (const double z : {0, 1}) {
        starts.push_back(step.vertex({2, 0, z}));
        ends.push_back(step.vertex({0, 2, z}));
        arcs.push_back(step.edge(ends.back(), starts.back(), circle(step, 2, z)));
        chords.push_back(step.edge(ends.back(), starts.back(), "$"));
    }
    const Reference right = step.edge(starts[0], starts[1], "$"), left = step.edge(ends[0], ends[1], "$");
    step.solid({step.face(cylinder(step, 2), {{arcs[0], left, "-" + arcs[1], "-" + right}}),
                step.face(plane(step), {{"-" + arcs[0], "-" + chords[0]}}, false),
                step.face(plane(step, 1), {{arcs[1], chords[1]}}),
                step.face(step.add("PLANE(''," + step.frame({2, 0, 0}, {-1, -1, 0}) + ")"),
                          {{chords[0], right, "-" + chords[1], "-" + left}})});
    CHECK(volume_of(step.read()) == Approx(pi - 2));
}

TEST_CASE("the tolerance follows the gaps, up to a limit") {
    StepText step;
    const Reference wall = cylinder(step, 2.001);
    const double tolerance = rod(step, wall, circle(step, 2)).bodies[0].solid.tolerance().length();
    CHECK(tolerance == Approx(0.004));
    check_refused(replaced(step.text(), "2.001", "2.5"), RefusalKind::invalid_solid,
                  "0.5 mm from its surface");
    check_refused(replaced(step.text(), "2.001", "-2."), RefusalKind::bad_entity, "above zero");
}

}  // namespace
}  // namespace unmill
