#include "brep/step/writer.h"

#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "brep/step/writing/records.h"
#include "brep/topology/euler.h"
#include "tests/support/fixture.h"
#include "tests/support/rarer_shapes.h"
#include "tests/support/swept_shapes.h"
#include "tests/support/valid.h"

namespace unmill {
namespace {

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
    for (const RareShape& shape : rarer_shapes()) {
        INFO(shape.name);
        check_valid(shape.solid);
        check_round_trip(shape.solid, shape.volume);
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

TEST_CASE("each void is written with the innermost shell around it") {
    Solid solid;
    const auto add_ball = [&](double x, double radius, bool is_void) {
        const Sheet sheet{solid.add<Surface>(Sphere{{{x, 0, 0}}, radius}), is_void};
        const LoopId ring = make_vertex_face_shell(solid, {x, 0, radius}, sheet);
        solid.edit(solid[solid[ring].face].shell).is_void = is_void;
        kill_vertex_ring(solid, ring);
    };
    add_ball(0, 1, true);  // in an island, which lies in the void of a larger ball
    add_ball(20, 2, true);
    add_ball(0, 6, false);
    add_ball(20, 3, false);
    add_ball(0, 2, false);
    add_ball(0, 5, true);
    std::vector<long> cubes;
    for (const Body& body : parse_step(to_step(solid)).bodies)
        cubes.push_back(std::lround(mass_of(body.solid).volume * 3 / (4 * pi)));
    std::ranges::sort(cubes);
    CHECK(cubes == std::vector<long>{8 - 1, 27 - 8, 216 - 125});

    add_ball(40, 1, true);
    CHECK_THROWS_WITH_AS(to_step(solid), doctest::Contains("a void lies outside"), Refusal);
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
