#include "brep/measure/quadrature.h"

#include <doctest/doctest.h>

namespace unmill {
namespace {

TEST_CASE("the short rule is exact up to degree 11, and gives way where that is not enough") {
    int calls = 0;
    const auto powers = [&](double x) {
        ++calls;
        return Vec2(12 * std::pow(x, 11), 6 * std::pow(x, 5));
    };
    CHECK(quadrature::short_adaptive(0, 2, powers, 1e-9).isApprox(Vec2(4096, 64), 1e-14));
    CHECK(calls == 7);

    const auto wave = [](double x) { return heading(x); };
    CHECK(quadrature::short_adaptive(0, 41 * pi / 2, wave, 1e-9).isApprox(Vec2(1, 1), 1e-10));
}

}  // namespace
}  // namespace unmill
