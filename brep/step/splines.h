#pragma once

#include "brep/geometry/nurbs.h"
#include "brep/step/placements.h"

namespace unmill::step {

/// Ends of a spline that are this near, in millimetres, make it closed, whatever its own flag says.
inline constexpr double closing_gap = 1e-4;

/// With knots, uniform, quasi-uniform or Bezier; as a simple record, or a complex one that may be rational.
NurbsCurve read_spline_curve(const Source& source, const Record& record);
NurbsSurface read_spline_surface(const Source& source, const Record& record, double gap = closing_gap);

NurbsCurve read_polyline(const Source& source, const Record& record);

}  // namespace unmill::step
