#pragma once

#include "brep/geometry/nurbs.h"

namespace unmill {

// Without derivatives, at about half the cost of `evaluate_spline`.
Vec3 spline_point(const NurbsCurve& curve, double t);
Vec3 spline_point(const NurbsSurface& surface, const Vec2& uv);

}  // namespace unmill
