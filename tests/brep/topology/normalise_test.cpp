#include "brep/topology/normalise.h"

#include <map>

#include "brep/geometry/compare.h"
#include "brep/geometry/simplify.h"
#include "brep/measure/mass.h"
#include "brep/shapes/sweep.h"
#include "tests/support/fixture.h"
#include "tests/support/valid.h"

namespace unmill {
namespace {

using doctest::Approx;

/// How many faces and edges there are of each kind, and how many vertices, loops and surfaces.
std::map<std::size_t, std::size_t> census(const Solid& solid) {
    std::map<std::size_t, std::size_t> counts{{100, solid.all<Vertex>().size()},
                                              {101, solid.all<Loop>().size()},
                                              {102, solid.all<Surface>().size()}};
    for (const FaceId face : solid.faces()) ++counts[solid.surface_of(face).index()];
    for (const EdgeId edge : solid.edges()) ++counts[50 + solid.curve_of(edge).index()];
    return counts;
}

/// A quarter of an ellipse about `centre`, from centre + x to centre + y.
NurbsCurve quarter(const Vec3& centre, const Vec3& x, const Vec3& y) {
    return {{2, {0, 0, 0, 1, 1, 1}},
            {weighted(centre + x), weighted(centre + x + y, std::sqrt(0.5)), weighted(centre + y)}};
}

TEST_CASE("normalising keeps every fixture's shape and sources, leaves no seam, and has no more to do") {
    for (const auto& file : std::filesystem::directory_iterator(fixture_path("block").parent_path())) {
        INFO(doctest::String(file.path().c_str()));
        const Solid written = read_step(file.path(), {.normalise = false}).bodies[0].solid,
                    solid = normalise(written);
        check_valid(solid);
        CHECK(mass_of(solid).volume == Approx(mass_of(written).volume));
        CHECK(mass_of(solid).area == Approx(mass_of(written).area));
        std::size_t sources = 0;
        for (const FaceId face : solid.faces()) sources += solid.sources(face).size();
        CHECK(sources == written.all<Face>().size());
        for (const EdgeId edge : solid.edges())
            CHECK(solid.face_of(forward(edge)) != solid.face_of(backward(edge)));
        CHECK(census(normalise(solid)) == census(solid));
    }
}

TEST_CASE("a hole has one form, whether it came with a seam, in halves or as splines") {
    const auto wanted = census(load_fixture("drilled_block"));
    CHECK(census(load_fixture("drilled_block_halved")) == wanted);
    CHECK(census(load_fixture("drilled_block_splines")) == wanted);
}

TEST_CASE("a whole sphere or torus has no loop") {
    CHECK(load_fixture("sphere").all<Loop>().size() == 0);
    CHECK(load_fixture("torus").all<Loop>().size() == 0);
}

TEST_CASE("faces on one plane share it whichever way they face, and a fine step stays") {
    const auto zigzag = [](double step) {
        return normalise(
            extrude({Contour::polygon(
                        {{0, 0}, {2, 0}, {2, 1 + step}, {3, 1 + step}, {3, 2}, {1, 2}, {1, 1}, {0, 1}})},
                    1));
    };
    check_valid(zigzag(0));
    CHECK(zigzag(0).all<Surface>().size() == 9);
    CHECK(zigzag(1e-5).all<Surface>().size() == 10);
}

TEST_CASE("splines are simplified to conics, and no further") {
    const auto circle = simplify(quarter({1, 2, 3}, {2, 0, 0}, {0, 0, 2}), {0, 1}, 1e-6);
    REQUIRE(circle.has_value());
    CHECK(std::get<Circle>(circle->curve).radius == Approx(2));
    CHECK(circle->range.length() == Approx(pi / 2));
    const auto ellipse = simplify(quarter({1, 2, 3}, {2, 0, 0}, {0, 3, 4}), {0, 1}, 1e-6);
    REQUIRE(ellipse.has_value());
    CHECK(std::get<Ellipse>(ellipse->curve).x_radius == Approx(5));
    const NurbsCurve wave{
        {3, {0, 0, 0, 0, 1, 1, 1, 1}},
        {weighted({0, 0, 0}), weighted({1, 1, 0}), weighted({2, -1, 0}), weighted({3, 0, 0})}};
    CHECK(!simplify(wave, {0, 1}, 1e-3));
}

TEST_CASE("each analytic surface is found again from its points alone") {
    const Frame frame = Frame::from({1, 2, 3}, {1, -2, 2});
    const Box extent(Vec3::Constant(-9), Vec3::Constant(9));
    const std::vector<Surface> surfaces{Plane{frame},     Cylinder{frame, 2}, Cone{frame, 0.4},
                                        Sphere{frame, 2}, Torus{frame, 5, 1}, Torus{frame, -1, 4}};
    for (const Surface& surface : surfaces) {
        const auto found = simplify(surface, {0.2, 1.5}, {0.1, 1.2}, 1e-6);
        REQUIRE(found.has_value());
        for (const Surface& other : surfaces)
            CHECK(same_surface(found->surface, other, extent, 1e-6) == (&other == &surface));
    }
    CHECK(!simplify(RevolvedSurface{quarter({0, 0, 0}, {2, 0, 0}, {0, 0, 2.001}), {}}, {0, 2}, {0, 1}, 1e-5));
}

TEST_CASE("surfaces and curves are compared over an extent") {
    const Frame tilted = Frame::from({0, 0, 0}, {1e-6, 0, -1});
    const Box small(Vec3::Constant(-0.1), Vec3::Constant(0.1)),
        large(Vec3::Constant(-99), Vec3::Constant(99));
    for (const Box& extent : {small, large}) {
        const bool same = extent.volume() < 1;
        CHECK(same_surface(Plane{}, Plane{tilted}, extent, 1e-6) == same);
        CHECK(same_surface(Cylinder{{}, 1}, Cylinder{tilted, 1}, extent, 1e-6) == same);
        CHECK(same_curve(Line{{0, 0, 5}, Vec3::UnitZ()}, Line{tilted.origin, tilted.z}, extent, 1e-6) ==
              same);
    }
}

}  // namespace
}  // namespace unmill
