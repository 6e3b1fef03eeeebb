#pragma once

#include "brep/geometry/surface.h"

namespace unmill {

/// The signed distance from an analytic surface, along its own normal, to second order about a point.
struct Level {
    double distance = 0;
    Vec3 normal = Vec3::UnitZ();
    Vec3 around = Vec3::Zero();  ///< The direction of the parallel.
    double around_curvature = 0, meridian_curvature = 0;

    /// The second derivative of the distance along a straight `step`.
    double bending(const Vec3& step) const {
        const double first = step.dot(around), second = step.dot(normal.cross(around));
        return around_curvature * first * first + meridian_curvature * second * second;
    }
    double sharpest() const { return std::max(std::abs(around_curvature), meridian_curvature); }
};

Level level_at(const Surface& surface, const Vec3& point);

/// Of an analytic surface.
const Frame& frame_of(const Surface& surface);

}  // namespace unmill
