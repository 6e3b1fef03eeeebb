#include <doctest/doctest.h>

#include <functional>
#include <random>

#include "brep/measure/bounds.h"
#include "brep/measure/mass.h"
#include "brep/measure/solid_query.h"
#include "brep/shapes/sweep.h"
#include "tests/support/fixture.h"

namespace unmill {
namespace {

Solid ball(double angle = full_turn) { return revolve({Contour({0, -5}).arc_to({0, 5}, pi).close()}, angle); }
Solid ring(double angle = full_turn) { return revolve({Contour::circle({8, 0}, 2)}, angle); }
Solid spike() { return revolve({Contour::polygon({{0, 0}, {6, 0}, {0, 8}})}); }

/// Checks `locate` against the solid's own definition, at seeded points of its box.
void check_membership(const Solid& solid, const std::function<bool(const Vec3&)>& is_inside) {
    const SolidQuery query(solid);
    std::mt19937 random(2);
    std::uniform_real_distribution<double> share(-0.1, 1.1);
    int wrong = 0, inside = 0;
    for (int i = 0; i < 400; ++i) {
        const Vec3 point = query.box().min() + Vec3{share(random), share(random), share(random)}.cwiseProduct(
                                                   query.box().sizes());
        inside += is_inside(point) ? 1 : 0;
        wrong += (query.locate(point) == Location::inside) != is_inside(point) ? 1 : 0;
    }
    CHECK(wrong == 0);
    CHECK(inside > 10);
}

double angle_of(const Vec3& point) { return unwrapped(std::atan2(point.y(), point.x()), pi, full_turn); }
bool in_ring(const Vec3& point) { return Vec2(point.head<2>().norm() - 8, point.z()).norm() < 2; }

TEST_CASE("volume and area are exact on faces with no loop, with poles and with an apex") {
    const auto check = [](const Solid& solid, double volume, double area) {
        CHECK(mass_of(solid).volume == doctest::Approx(volume).epsilon(1e-8));
        CHECK(mass_of(solid).area == doctest::Approx(area).epsilon(1e-8));
    };
    check(ball(), 500 * pi / 3, 100 * pi);
    check(ball(1.5 * pi), 125 * pi, 100 * pi);
    check(ring(), 64 * pi * pi, 64 * pi * pi);
    check(ring(pi / 2), 16 * pi * pi, 16 * pi * pi + 8 * pi);
    check(spike(), 96 * pi, 96 * pi);
}

TEST_CASE("splines, split faces and seams give the mass of the plain solid") {
    const Mass plain = mass_of(load_fixture("sampler"));
    for (const char* name : {"sampler", "sampler_halved", "sampler_splines"}) {
        const Mass other = mass_of(load_fixture(name, {.normalise = false}));
        CHECK(other.volume == doctest::Approx(plain.volume).epsilon(1e-7));
        CHECK(other.area == doctest::Approx(plain.area).epsilon(1e-7));
    }
}

TEST_CASE("a box is tight round faces that bulge between their edges") {
    const Frame frame = Frame::from({1, 1, 1}, {0, 0.6, 0.8});
    CHECK(bounds_of(ball(), frame).sizes().isApprox(Vec3(10, 10, 10), 1e-9));
    CHECK(bounds_of(ring(), frame).sizes().isApprox(Vec3(20, 2 * (8 * 0.8 + 2), 2 * (8 * 0.6 + 2)), 1e-9));
    CHECK(bounds_of(spike()).max().z() == doctest::Approx(8));
    const Box splines = bounds_of(load_fixture("sampler_splines", {.normalise = false}));
    CHECK(splines.sizes().isApprox(Vec3(90, 56, 18), 1e-7));
}

TEST_CASE("points are located in curved solids") {
    check_membership(ball(), [](const Vec3& p) { return p.norm() < 5; });
    check_membership(ball(1.5 * pi), [](const Vec3& p) { return p.norm() < 5 && angle_of(p) < 1.5 * pi; });
    check_membership(ring(), in_ring);
    check_membership(ring(1.2 * pi), [](const Vec3& p) { return in_ring(p) && angle_of(p) < 1.2 * pi; });
    check_membership(spike(),
                     [](const Vec3& p) { return p.z() > 0 && p.head<2>().norm() / 6 + p.z() / 8 < 1; });
}

TEST_CASE("a point just beside an arc is on the right side of it") {
    const Solid washer = extrude({Contour::circle({0, 0}, 20), {Contour::circle({0, 0}, 5)}}, 2);
    const SolidQuery query(washer);
    const FaceQuery& top = query[query.first_hit({{10, 0, 9}, -Vec3::UnitZ()}).value_or(Hit()).face];
    for (int i = 0; i < 64; ++i) {
        const auto at = [&](double radius) { return top.locate(radius * Frame().radial(i * pi / 32)); };
        for (const double gap : {1e-5, 1e-3, 0.1}) {
            CHECK((at(20 - gap) == Location::inside && at(5 + gap) == Location::inside));
            CHECK((at(20 + gap) == Location::outside && at(5 - gap) == Location::outside));
        }
        CHECK((at(20) == Location::boundary && at(5) == Location::boundary));
    }
}

TEST_CASE("spline faces locate points as the analytic ones do") {
    const Solid plain = load_fixture("sampler");
    const SolidQuery exact(plain);
    check_membership(load_fixture("sampler_splines", {.normalise = false}),
                     [&](const Vec3& p) { return exact.locate(p) == Location::inside; });
}

TEST_CASE("a ray finds its hits in order, and knows an edge") {
    const Solid solid = load_fixture("pocket_with_hole");
    const SolidQuery query(solid);
    const std::vector<Hit> hits = query.hits({{-5, 20, 6}, Vec3::UnitX()});
    REQUIRE(hits.size() == 4);
    CHECK(hits[1].distance == doctest::Approx(31));
    CHECK(hits[1].normal.x() == doctest::Approx(1));
    CHECK(query.first_hit({{15, 20, 50}, -Vec3::UnitZ()}).value_or(Hit()).distance == doctest::Approx(38));
    CHECK(query.first_hit({{34, 20, 50}, -Vec3::UnitZ()}).value_or(Hit()).on_edge);
    CHECK_FALSE(query.is_blocked({{30, 20, 50}, -Vec3::UnitZ()}));
    CHECK(query.locate({34, 20, 5}) == Location::boundary);
    CHECK(query.locate({0, 0, 0}) == Location::boundary);
}

}  // namespace
}  // namespace unmill
