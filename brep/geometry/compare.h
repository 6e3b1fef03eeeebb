#pragma once

#include "brep/geometry/surface.h"

namespace unmill {

/// Whether two analytic surfaces of one kind stay within `gap` of each other throughout `extent`, however
/// their frames are turned. Two equal planes may face opposite ways. Free-form surfaces are never the same.
bool same_surface(const Surface& a, const Surface& b, const Box& extent, double gap);

/// The same for curves, which may run opposite ways. Splines must have the same knots and poles.
bool same_curve(const Curve& a, const Curve& b, const Box& extent, double gap);

}  // namespace unmill
