#include <doctest/doctest.h>

#include <random>

#include "brep/geometry/ray.h"
#include "brep/refusal.h"

namespace unmill {
namespace {

Frame tilted() { return Frame::from({3, -2, 5}, {1, 2, 2}, {1, 0, 0}); }

/// Half of the unit circle, exactly.
NurbsCurve half_circle() {
    const double weight = std::sqrt(0.5);
    return make_nurbs_curve({2, {0, 0, 0, 1, 1, 2, 2, 2}},
                            {weighted({1, 0, 0}), weighted({1, 1, 0}, weight), weighted({0, 1, 0}),
                             weighted({-1, 1, 0}, weight), weighted({-1, 0, 0})},
                            1e-6);
}

NurbsSurface saddle() {
    std::vector<Pole> poles;
    for (int i = 0; i < 4; ++i)
        for (int j = 0; j < 3; ++j)
            poles.push_back(weighted({4.0 * i, 5.0 * j, (i - 1.5) * (j - 1.0)}, 1 + 0.1 * i * j));
    return make_nurbs_surface({2, {0, 0, 0, 0.4, 1, 1, 1}}, {2, {0, 0, 0, 1, 1, 1}}, poles, 1e-6);
}

std::vector<Curve> curves() {
    return {Line{{1, 2, 3}, Vec3(2, 1, 2) / 3}, Circle{tilted(), 4},     Ellipse{tilted(), 5, 2},
            Hyperbola{tilted(), 2, 3},          Parabola{tilted(), 1.5}, half_circle()};
}

std::vector<Surface> surfaces() {
    return {Plane{tilted()},
            Cylinder{tilted(), 4},
            Cone{tilted(), 0.5},
            Sphere{tilted(), 6},
            Torus{tilted(), 8, 2},
            Torus{tilted(), 2, 5},
            Torus{tilted(), -2, 5},
            saddle(),
            ExtrudedSurface{half_circle(), Vec3(0, 0.6, 0.8)},
            RevolvedSurface{half_circle(), {{0, -3, 0}, Vec3::UnitX()}},
            OffsetSurface{saddle(), 0.5}};
}

constexpr double step = 1e-6;

TEST_CASE("a rational spline is an exact circle") {
    for (int i = 0; i <= 20; ++i)
        CHECK(point_at(half_circle(), 0.1 * i).norm() == doctest::Approx(1).epsilon(1e-14));
}

TEST_CASE("a curve's derivatives, nearest points and extents agree with its points") {
    const Vec3 direction = Vec3(0.2, -0.7, 0.4).normalized();
    for (const Curve& curve : curves()) {
        CAPTURE(curve.index());
        Interval sampled;
        for (int i = 0; i <= 2000; ++i) sampled.extend(direction.dot(point_at(curve, 0.1 + 0.0009 * i)));
        const Interval extent = extent_of(curve, {0.1, 1.9}, direction);
        CHECK(extent.low == doctest::Approx(sampled.low));
        CHECK(extent.high == doctest::Approx(sampled.high));
        for (const double t : {0.3, 0.8, 1.7}) {
            const CurvePoint at = evaluate(curve, t), before = evaluate(curve, t - step),
                             after = evaluate(curve, t + step);
            CHECK(((after.point - before.point) / (2 * step) - at.first).norm() < 1e-6);
            CHECK(((after.first - before.first) / (2 * step) - at.second).norm() < 1e-6);
            CHECK(parameter_of(curve, at.point) == doctest::Approx(t));
        }
    }
}

TEST_CASE("a curve's box is that of its points, over any range") {
    for (const Curve& curve : curves()) {
        CAPTURE(curve.index());
        for (const Interval& range : {Interval{0.1, 0.4}, Interval{0.2, 1.9}, Interval{0, 2}}) {
            Box sampled;
            for (int i = 0; i <= 1000; ++i) sampled.extend(point_at(curve, range.at(i / 1000.0)));
            CHECK((box_of(curve, range).min() - sampled.min()).norm() < 1e-4);
            CHECK((box_of(curve, range).max() - sampled.max()).norm() < 1e-4);
        }
    }
}

TEST_CASE("splines of every degree reproduce a parabola, with its derivatives") {
    for (int degree = 2; degree <= 6; ++degree) {
        SplineBasis basis{degree, std::vector<double>(degree + 1, 0.0)};
        basis.knots.resize(2 * basis.knots.size(), 1.0);
        std::vector<Pole> poles;
        for (int i = 0; i <= degree; ++i)
            poles.push_back(weighted({1.0 * i / degree, i * (i - 1.0) / (degree * (degree - 1)), 0}));
        const CurvePoint at = evaluate_spline(make_nurbs_curve(basis, poles, 1e-6), 0.3);
        CHECK(at.point.isApprox(Vec3(0.3, 0.09, 0)));
        CHECK(at.first.isApprox(Vec3(1, 0.6, 0)));
        CHECK(at.second.isApprox(Vec3(0, 2, 0)));
    }
}

TEST_CASE("a surface's derivatives, normals and nearest points agree with its points") {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> inside(0.1, 0.9);
    for (const Surface& surface : surfaces()) {
        CAPTURE(surface.index());
        for (int i = 0; i < 10; ++i) {
            const Vec2 uv{inside(random), inside(random)};
            const SurfacePoint at = evaluate(surface, uv);
            const auto slope = [&](const Vec2& way) -> Vec3 {
                return (point_at(surface, uv + step * way) - point_at(surface, uv - step * way)) / (2 * step);
            };
            CHECK((slope(Vec2::UnitX()) - at.du).norm() < 1e-5);
            CHECK((slope(Vec2::UnitY()) - at.dv).norm() < 1e-5);
            const Vec3 normal = normal_at(surface, uv);
            CHECK((at.du.cross(at.dv).normalized() - normal).norm() < 1e-6);
            CHECK((parameters_of(surface, at.point + 0.01 * normal) - uv).norm() < 1e-6);
            CHECK(distance_to(surface, at.point + 0.01 * normal) == doctest::Approx(0.01));
        }
    }
}

TEST_CASE("a ray through a point of an analytic surface crosses it there, and nowhere off it") {
    for (const Surface& surface : surfaces()) {
        if (!is_analytic(surface)) continue;
        CAPTURE(surface.index());
        const Vec2 uv(0.7, 0.4);
        const Vec3 direction = (normal_at(surface, uv) + Vec3(0.1, 0.2, -0.1)).normalized();
        const Axis ray{point_at(surface, uv) - 30 * direction, direction};
        const Roots distances = crossings_of(surface, ray, {0, 100});
        CHECK(std::ranges::count_if(distances,
                                    [](double distance) { return std::abs(distance - 30) < 1e-8; }) == 1);
        for (const double distance : distances) CHECK(distance_to(surface, ray.at(distance)) < 1e-8);
    }
}

TEST_CASE("curvatures are positive where a surface bends as a ball does") {
    const Interval inner_side = curvatures_at(Torus{tilted(), 8, 2}, {1, pi});
    CHECK(inner_side.high == doctest::Approx(1.0 / 2));
    CHECK(inner_side.low == doctest::Approx(-1.0 / 6));
}

TEST_CASE("data that are no spline are refused") {
    const std::vector<Pole> two{weighted({0, 0, 0}), weighted({1, 0, 0})};
    CHECK_THROWS_AS(make_nurbs_curve({1, {0, 0, 1, 0.5}}, two, 1e-6), Refusal);
    CHECK_THROWS_AS(make_nurbs_curve({1, {0, 0, 1, 2, 2}}, two, 1e-6), Refusal);
    CHECK_THROWS_AS(make_nurbs_curve({1, {0, 0, 1, 1}}, {two[0], weighted({1, 0, 0}, -1)}, 1e-6), Refusal);
}

}  // namespace
}  // namespace unmill
