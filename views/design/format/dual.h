#pragma once

#include <boost/container/small_vector.hpp>

#include <cstddef>

namespace unmill::design {

/// A number with its exact derivatives by the unknowns of a system.
struct Dual {
    struct Slope {
        std::size_t unknown;
        double rate;
    };

    double value = 0;
    boost::container::small_vector<Slope, 4> slopes = {};  ///< By ascending unknown, and none of them zero.
};

/// The result `value` of a function of `a` and `b`, which changes at these rates with them.
Dual chain(double value, const Dual& a, double rate_a, const Dual& b = {}, double rate_b = 0);

inline Dual operator+(const Dual& a, const Dual& b) { return chain(a.value + b.value, a, 1, b, 1); }
inline Dual operator-(const Dual& a, const Dual& b) { return chain(a.value - b.value, a, 1, b, -1); }
inline Dual operator*(double a, const Dual& b) { return chain(a * b.value, b, a); }
inline Dual operator*(const Dual& a, const Dual& b) {
    return chain(a.value * b.value, a, b.value, b, a.value);
}
inline Dual operator/(const Dual& a, const Dual& b) {
    return chain(a.value / b.value, a, 1 / b.value, b, -a.value / (b.value * b.value));
}

}  // namespace unmill::design
