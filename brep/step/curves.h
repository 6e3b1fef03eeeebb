#pragma once

#include "brep/geometry/curve.h"
#include "brep/step/placements.h"

namespace unmill::step {

struct CurveReading {
    Curve curve;
    bool reversed = false;  ///< The record runs against `curve`.
};

/// Trims are dropped, since vertices bound each edge. Composite curves, offsets and curves that are given
/// only on a surface become splines.
CurveReading read_curve(const Source& source, const Record& record, int depth = 0);

/// The parameters from `start` to `end`, in the direction of the curve. They descend where an open curve
/// runs the other way, and span a closed curve whose two points are one.
Interval range_between(const Curve& curve, const Vec3& start, const Vec3& end);

}  // namespace unmill::step
