#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace unmill {

// Lengths are millimetres and angles radians, except in feature parameters.
using Vec2 = Eigen::Vector2d;
using Vec3 = Eigen::Vector3d;
using Box = Eigen::AlignedBox3d;
using Transform = Eigen::Isometry3d;

inline constexpr double pi = std::numbers::pi;
inline constexpr double full_turn = 2 * pi;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

constexpr double to_degrees(double radians) { return radians * 180 / pi; }
constexpr double to_radians(double degrees) { return degrees * pi / 180; }

inline double cross(const Vec2& a, const Vec2& b) { return a.x() * b.y() - a.y() * b.x(); }

/// (cos, sin)
Vec2 heading(double angle);
/// From -π to π.
double angle_of(const Vec2& direction);
inline double angle_between(const Vec3& a, const Vec3& b) { return angle_of({a.dot(b), a.cross(b).norm()}); }

/// Turns a vector anticlockwise.
inline Eigen::Matrix2d turn_by(double angle) {
    const Vec2 x = heading(angle);
    Eigen::Matrix2d turn;
    turn << x.x(), -x.y(), x.y(), x.x();
    return turn;
}

/// `vector` less its part along the unit vector `direction`.
inline Vec3 across(const Vec3& vector, const Vec3& direction) {
    return vector - vector.dot(direction) * direction;
}

/// `value` moved by whole periods to lie as near `target` as it can.
inline double unwrapped(double value, double target, double period) {
    return value + period * std::floor((target - value) / period + 0.5);
}

/// A closed range of numbers; the default is empty.
struct Interval {
    double low = infinity;
    double high = -infinity;

    bool empty() const { return low > high; }
    double length() const { return high - low; }
    double middle() const { return (low + high) / 2; }
    double at(double fraction) const { return low + fraction * (high - low); }
    double clamp(double value) const { return std::clamp(value, low, high); }
    bool contains(double value, double slack = 0) const {
        return value >= low - slack && value <= high + slack;
    }
    /// The length that the two share; negative where there is a gap.
    double overlap(const Interval& other) const {
        return std::min(high, other.high) - std::max(low, other.low);
    }
    void extend(double value) { extend(Interval{value, value}); }
    void extend(const Interval& other) {
        low = std::min(low, other.low);
        high = std::max(high, other.high);
    }
    bool operator==(const Interval&) const = default;
};

/// A directed line. `direction` has unit length.
struct Axis {
    Vec3 origin = Vec3::Zero();
    Vec3 direction = Vec3::UnitZ();

    Vec3 at(double distance) const { return origin + distance * direction; }
    double height_of(const Vec3& point) const { return (point - origin).dot(direction); }
    /// From the axis to `point`, at right angles.
    Vec3 radial(const Vec3& point) const { return across(point - origin, direction); }
    double distance_to(const Vec3& point) const { return radial(point).norm(); }
};

/// A right-handed orthonormal frame.
struct Frame {
    Vec3 origin = Vec3::Zero();
    Vec3 x = Vec3::UnitX();
    Vec3 y = Vec3::UnitY();
    Vec3 z = Vec3::UnitZ();

    /// `z` may have any length but zero. `x` is made square to it, and replaced where it is parallel.
    static Frame from(const Vec3& origin, const Vec3& z, const Vec3& x = Vec3::UnitX());

    Axis axis() const { return {origin, z}; }
    Vec3 local_direction(const Vec3& v) const { return {v.dot(x), v.dot(y), v.dot(z)}; }
    Vec3 local(const Vec3& point) const { return local_direction(point - origin); }
    Vec3 world_direction(const Vec3& v) const { return v.x() * x + v.y() * y + v.z() * z; }
    Vec3 world(const Vec3& point) const { return origin + world_direction(point); }
    /// The unit vector at `angle` from x towards y.
    Vec3 radial(double angle) const {
        const Vec2 shares = heading(angle);
        return shares.x() * x + shares.y() * y;
    }
    /// Takes local coordinates to world ones.
    Transform placement() const;
};

Frame transformed(const Frame& frame, const Transform& motion);
Axis transformed(const Axis& axis, const Transform& motion);

}  // namespace unmill
