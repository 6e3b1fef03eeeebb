#pragma once

#include "recognition/part/grouping.h"
#include "recognition/part/polygon.h"

namespace unmill {

/// A wall leans this far from the direction of its sweep at most. A steeper face is a slope.
inline constexpr double most_draft = to_radians(12);

/// How far a face leans from `axis`, as the sine of the angle; 1 where it is not ruled along it at all.
double lean_of(const Part& part, FaceId face, const Vec3& axis);
bool runs_along(const Part& part, FaceId face, const Vec3& axis);
inline bool is_upright(const Part& part, FaceId face, const Vec3& axis) {
    return lean_of(part, face, axis) <= std::sin(most_draft);
}

/// Draft is a few degrees, and the same on a neighbouring wall.
bool is_drafted(const Part& part, FaceId face, const Vec3& axis);

/// A wall seen down the z of a frame, with the air on its left. A spline wall is a run of straight traces.
struct Trace {
    FaceId face;
    Vec2 start, end;
    Vec2 normal;      ///< Towards the air, at the middle.
    double turn = 0;  ///< Of an arc: positive where it is concave.
    Vec2 centre = Vec2::Zero();
    double radius = 0;
    bool exact = true;  ///< A line or an arc, and not a chord of something else.

    bool is_arc() const { return radius > 0; }
    bool is_line() const { return exact && !is_arc(); }
    double length() const { return is_arc() ? radius * std::abs(turn) : (end - start).norm(); }
    Vec2 at(double fraction) const;
    Vec2 normal_at(double fraction) const;
    Interval extent(const Vec2& direction) const;
    /// Its share of the area of a closed outline.
    double swept_area() const;
};

using Traces = std::vector<Trace>;

/// The walls where they pass the frame's origin, which matters only for drafted ones. Pieces of one wall
/// become one trace if they overlap, or with `across_gaps` wherever they are.
Traces traces_of(const Part& part, std::span<const FaceId> walls, const Frame& frame, bool across_gaps);

/// In the order in which they follow each other, starting after the widest gap.
Traces in_order(Traces traces);

Interval extent_of(const Traces& traces, const Vec2& direction);

/// Whether each is in front of the other and they look at each other, more or less.
bool face_each_other(const Trace& first, const Trace& second, double margin);

/// The shortest way from the middle of a trace, along its normal, to a trace that faces it.
std::optional<double> narrowest_gap(const Traces& traces, double margin);

/// The centre and the width across flats of the regular hexagon on which three or more lines lie.
std::optional<std::pair<Vec2, double>> regular_hexagon(const Traces& traces, double margin);

/// Whether all lines are parallel or square to each other.
bool is_orthogonal(const Traces& traces);

}  // namespace unmill
