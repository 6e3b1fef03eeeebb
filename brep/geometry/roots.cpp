#include "brep/geometry/roots.h"

#include <array>

namespace unmill {
namespace {

Vec2 value_and_slope(std::span<const double> coefficients, double t) {
    double value = 0, slope = 0;
    for (std::size_t i = coefficients.size(); i-- > 0;) {
        slope = slope * t + value;
        value = value * t + coefficients[i];
    }
    return {value, slope};
}

Roots quadratic_roots(double constant, double linear, double square, Interval range) {
    Roots roots;
    const double discriminant = linear * linear - 4 * square * constant;
    if (discriminant <= 0) return roots;
    // This form loses no digits, and leaves the one finite root where `square` is zero.
    const double half = -(linear + std::copysign(std::sqrt(discriminant), linear)) / 2;
    const double first = half / square, second = constant / half;
    for (const double root : {std::min(first, second), std::max(first, second)})
        if (std::isfinite(root) && range.contains(root)) roots.push_back(root);
    return roots;
}

}  // namespace

Roots roots_of(std::span<const double> coefficients, Interval range) {
    const std::size_t degree = coefficients.size() - 1;
    if (degree <= 2)
        return quadratic_roots(coefficients[0], coefficients[1], degree == 2 ? coefficients[2] : 0, range);

    std::array<double, Roots::static_capacity> derivative{};
    for (std::size_t i = 1; i <= degree; ++i) derivative.at(i - 1) = static_cast<double>(i) * coefficients[i];
    Roots ends = roots_of(std::span(derivative).first(degree), range), roots;
    ends.push_back(range.high);
    double start = range.low;
    for (const double end : ends) {
        const bool starts_above = value_and_slope(coefficients, start).x() > 0;
        if (starts_above != (value_and_slope(coefficients, end).x() > 0))
            roots.push_back(root_in({start, end}, !starts_above,
                                    [&](double t) { return value_and_slope(coefficients, t); }));
        start = end;
    }
    return roots;
}

}  // namespace unmill
