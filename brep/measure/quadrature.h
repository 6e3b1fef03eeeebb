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

/// The same, for a range so short that the coarse rule is mostly right. Four more points tell whether it is,
/// and make it exact up to degree 11.
template <class Function>
Vec2 short_adaptive(double start, double end, const Function& function, double precision) {
    const double middle = (start + end) / 2, half = (end - start) / 2;
    const auto pair = [&](double place) -> Vec2 {
        return function(middle - half * place) + function(middle + half * place);
    };
    const Vec2 centre = function(middle), shared = pair(std::sqrt(0.6));
    const Vec2 fine = 0.4509165386584741 * centre + 0.4013974147759622 * pair(0.4342437493468026) +
                      0.2684880898683334 * shared + 0.1046562260264673 * pair(0.9604912687080203);
    const double error = half * (fine - (8 * centre + 5 * shared) / 9).y();
    return std::abs(error) <= precision ? Vec2(half * fine) : adaptive(start, end, function, precision);
}

}  // namespace unmill::quadrature
