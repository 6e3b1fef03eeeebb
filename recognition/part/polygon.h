#pragma once

#include <vector>

#include "brep/geometry/space.h"

namespace unmill {

/// Convex, with its corners anticlockwise.
using Polygon = std::vector<Vec2>;
using Box2 = Eigen::AlignedBox2d;

inline Vec2 left_of(const Vec2& direction) { return {-direction.y(), direction.x()}; }

/// The points on the side of a line to which its unit normal points.
struct HalfPlane {
    Vec2 normal;
    double offset;

    double depth(const Vec2& point) const { return normal.dot(point) - offset; }
    /// To the left of the line from `start` to `end`.
    static HalfPlane beside(const Vec2& start, const Vec2& end) {
        const Vec2 normal = left_of(end - start).normalized();
        return {normal, normal.dot(start)};
    }
};

Polygon rectangle(const Box2& box);
/// With its corners on the circle.
Polygon inscribed(const Vec2& centre, double radius);
Polygon convex_hull(std::vector<Vec2> points);
Polygon clipped(const Polygon& polygon, const HalfPlane& kept);
double area_of(const Polygon& polygon);
Vec2 middle_of(const Polygon& polygon);

/// What lies between the given arcs of a circle; each arc and each gap is an interval of angles.
std::vector<Interval> gaps_between(std::vector<Interval> arcs);
double widest_gap(std::vector<Interval> arcs);

}  // namespace unmill
