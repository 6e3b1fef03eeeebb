// Nearly every point of a curved face costs a sine or an arctangent. The C library's are correctly rounded,
// which takes three times as long as being right to the last bit but one.

#include <array>
#include <bit>
#include <cstdint>

#include "brep/geometry/space.h"

namespace unmill {
namespace {

/// A polynomial, constant term first. Its halves do not wait for each other.
template <std::size_t First, std::size_t Count, class Value, std::size_t Size>
[[gnu::always_inline]] inline Value polynomial(const std::array<Value, Size>& terms, Value x) {
    if constexpr (Count == 1) {
        return terms[First];
    } else {
        constexpr std::size_t lower = std::bit_ceil(Count) / 2;
        Value power = x;
        for (std::size_t exponent = 1; exponent < lower; exponent *= 2) power *= power;
        return polynomial<First, lower>(terms, x) +
               power * polynomial<First + lower, Count - lower>(terms, x);
    }
}

/// Taylor's series in x², after the first term: of cos x for `Degree` 2, and of sin x / x for 3.
template <int Degree>
constexpr auto wave_terms = [] {
    std::array<double, 8> terms{};
    double factorial = 1;
    for (int i = 0; i < std::ssize(terms); ++i) {
        factorial *= -(Degree + 2 * i) * (Degree + 2 * i - 1);
        terms[i] = 1 / factorial;
    }
    return terms;
}();

/// The same of atan x / x.
constexpr auto arctangent_terms = [] {
    std::array<double, 11> terms{};
    for (int i = 0; i < std::ssize(terms); ++i) terms[i] = (i % 2 == 0 ? -1.0 : 1.0) / (2 * i + 3);
    return terms;
}();

}  // namespace

Vec2 heading(double angle) {
    // A quarter turn in three parts, of which the first two are short enough to be multiplied exactly.
    constexpr double largest = 1e5, coarse = 0x1.921fb544p0, fine = pi / 2 - coarse;
    constexpr double beyond_double = 6.123233995736766e-17;
    if (!(std::abs(angle) < largest)) return {std::cos(angle), std::sin(angle)};

    constexpr double rounder = 0x1.8p52;  // A sum of this size has its units in its lowest bits.
    const double shifted = angle * (2 / pi) + rounder, quarters = shifted - rounder;
    const double rest = angle - quarters * coarse - quarters * fine - quarters * beyond_double;
    const double square = rest * rest;
    const double cos = 1 + square * polynomial<0, 8>(wave_terms<2>, square);
    const double sin = rest + rest * square * polynomial<0, 8>(wave_terms<3>, square);
    const std::array sines{sin, cos, -sin, -cos};
    const auto quarter = std::bit_cast<std::uint64_t>(shifted);
    return {sines[(quarter + 1) % 4], sines[quarter % 4]};
}

double angle_of(const Vec2& direction) {
    constexpr double smallest = 1e-300, largest = 1e300;
    const double x = std::abs(direction.x()), y = std::abs(direction.y());
    if (!(x + y > smallest && x + y < largest)) return std::atan2(direction.y(), direction.x());

    // In the first octant, measured from the nearest of three known slopes.
    static constexpr std::array<double, 3> slopes{0, 0.5, 1}, angles{0, 0.4636476090008061, pi / 4};
    const double rise = std::min(x, y), run = std::max(x, y);
    const int nearest = static_cast<int>(rise > 0.236 * run) + static_cast<int>(rise > 0.721 * run);
    const double rest = (rise - slopes[nearest] * run) / (run + slopes[nearest] * rise), square = rest * rest;
    const double within =
        angles[nearest] + (rest + rest * square * polynomial<0, 11>(arctangent_terms, square));

    static constexpr std::array<double, 4> axes{0, pi / 2, pi, pi / 2}, senses{1, -1, -1, 1};
    const int octant = static_cast<int>(y > x) + 2 * static_cast<int>(direction.x() < 0);
    return std::copysign(axes[octant] + senses[octant] * within, direction.y());
}

}  // namespace unmill
