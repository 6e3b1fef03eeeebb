#pragma once

#include <boost/container/static_vector.hpp>

#include <span>

#include "brep/tolerance.h"

namespace unmill {

/// The root of `function` in `bracket`, over which it changes sign. `function` gives its value and slope.
template <class Function>
double root_in(Interval bracket, bool rises, Function function) {
    constexpr int most_steps = 100;
    const double precision = Tolerance::roundoff * bracket.length();
    double t = bracket.middle();
    for (int step = 0; step < most_steps; ++step) {
        const Vec2 at = function(t);
        if (at.x() == 0) break;
        ((at.x() > 0) == rises ? bracket.high : bracket.low) = t;
        const double newton = t - at.x() / at.y();
        const double next = bracket.contains(newton) ? newton : bracket.middle();
        if (std::abs(next - t) <= precision) return next;
        t = next;
    }
    return t;
}

using Roots = boost::container::static_vector<double, 4>;

/// Where a polynomial of degree 4 at most, constant term first, changes sign in `range`; in ascending order.
/// Above degree 2 the range must be bounded.
Roots roots_of(std::span<const double> coefficients, Interval range);

}  // namespace unmill
