#pragma once

#include "brep/geometry/space.h"

namespace unmill {

/// Every decision that two things are the same is made here. A solid gets its tolerance once, from the
/// gaps in its file, and it never grows.
class Tolerance {
public:
    static constexpr double finest = 1e-6;  ///< Millimetres; also the tolerance of solids that unmill builds.
    static constexpr double coarsest = 0.1;   ///< Millimetres; a wider gap is a fault of the solid.
    static constexpr double angle = 1e-5;     ///< Radians between directions that count as one.
    static constexpr double tangency = 0.01;  ///< Radians between normals at an edge that counts as smooth.
    static constexpr double roundoff =
        1e-12;  ///< Relative; where iterations stop and divisors count as zero.

    Tolerance() = default;
    explicit Tolerance(double length) : length_(std::clamp(length, finest, coarsest)) {}

    double length() const { return length_; }
    bool same(double a, double b) const { return std::abs(a - b) <= length_; }
    bool same(const Vec3& a, const Vec3& b) const { return (a - b).squaredNorm() <= length_ * length_; }
    bool less(double a, double b) const { return a < b - length_; }

    // These take unit vectors.
    static bool parallel(const Vec3& a, const Vec3& b) { return a.cross(b).squaredNorm() <= angle * angle; }
    static bool same_direction(const Vec3& a, const Vec3& b) {
        return (a - b).squaredNorm() <= angle * angle;
    }
    static bool perpendicular(const Vec3& a, const Vec3& b) { return std::abs(a.dot(b)) <= angle; }

private:
    double length_ = finest;
};

}  // namespace unmill
