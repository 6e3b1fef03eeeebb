#pragma once

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>

#include "brep/geometry/space.h"

// Integrals of two functions at once.

namespace unmill::quadrature {

/// Exact for polynomials up to degree 5.
template <class Function>
Vec2 coarse_gauss(double start, double end, const Function& function) {
    const double middle = (start + end) / 2, half = (end - start) / 2, offset = half * std::sqrt(0.6);
    return half / 9 * (8 * function(middle) + 5 * (function(middle - offset) + function(middle + offset)));
}

/// Exact up to degree 13.
template <class Function>
Vec2 gauss(double start, double end, const Function& function) {
    using Rule = boost::math::quadrature::gauss<double, 7>;
    const double middle = (start + end) / 2, half = (end - start) / 2;
    Vec2 sum = Rule::weights()[0] * function(middle);
    for (std::size_t i = 1; i < Rule::abscissa().size(); ++i) {
        const double offset = half * Rule::abscissa()[i];
        sum += Rule::weights()[i] * (function(middle - offset) + function(middle + offset));
    }
    return half * sum;
}

/// Halves the range until the second integral is right to within `precision`.
template <class Function>
Vec2 adaptive(double start, double end, const Function& function, double precision, int depth_left = 8) {
    using Gauss = boost::math::quadrature::gauss<double, 7>;
    using Kronrod = boost::math::quadrature::gauss_kronrod<double, 15>;
    const double middle = (start + end) / 2, half = (end - start) / 2;
    Vec2 fine = Vec2::Zero(), coarse = Vec2::Zero();
    for (std::size_t i = 0; i < Kronrod::abscissa().size(); ++i) {
        const double offset = half * Kronrod::abscissa()[i];
        const Vec2 value =
            i == 0 ? function(middle) : Vec2(function(middle - offset) + function(middle + offset));
        fine += Kronrod::weights()[i] * value;
        if (i % 2 == 0) coarse += Gauss::weights()[i / 2] * value;
    }
    if (depth_left == 0 || std::abs(half * (fine - coarse).y()) <= precision) return half * fine;
    return adaptive(start, middle, function, precision, depth_left - 1) +
           adaptive(middle, end, function, precision, depth_left - 1);
}

}  // namespace unmill::quadrature
