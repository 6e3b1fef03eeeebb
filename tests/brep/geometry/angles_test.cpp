#include <doctest/doctest.h>

#include <random>

#include "brep/geometry/space.h"

namespace unmill {
namespace {

constexpr double last_bit = std::numeric_limits<double>::epsilon();

TEST_CASE("headings are the library's cosines and sines, to the last bit but one") {
    std::mt19937 random(1);
    double worst = 0;
    for (const double size : {1e-9, 1.0, 10.0, 1e3, 2e5, 1e18}) {
        for (int i = 0; i < 5000; ++i) {
            const double angle = std::uniform_real_distribution(-size, size)(random);
            const Vec2 exact(std::cos(angle), std::sin(angle));
            worst = std::max(worst, (heading(angle) - exact).cwiseQuotient(exact).cwiseAbs().maxCoeff());
        }
    }
    CHECK(worst <= 2 * last_bit);
    for (int quarters = -4; quarters <= 4; ++quarters)
        CHECK(heading(quarters * pi / 2).cwiseAbs().maxCoeff() == 1);
    CHECK(heading(NAN).hasNaN());
}

TEST_CASE("angles are the library's arctangents, and exactly so on the axes and diagonals") {
    std::mt19937 random(2);
    std::uniform_real_distribution<double> coordinate(-1, 1);
    double worst = 0;
    for (const double flatness : {1e-12, 0.1, 1.0, 1e9}) {
        for (int i = 0; i < 5000; ++i) {
            const double x = coordinate(random), y = flatness * coordinate(random);
            worst = std::max(worst, std::abs(angle_of({x, y}) / std::atan2(y, x) - 1));
        }
    }
    CHECK(worst <= 3 * last_bit);
    for (const double x : {-infinity, -3.0, -0.0, 0.0, 3.0, infinity})
        for (const double y : {-infinity, -3.0, -0.0, 0.0, 3.0, infinity})
            CHECK(angle_of({x, y}) == std::atan2(y, x));
    CHECK(std::isnan(angle_of({NAN, 1})));
}

}  // namespace
}  // namespace unmill
