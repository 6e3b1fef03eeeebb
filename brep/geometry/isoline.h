#pragma once

#include "brep/geometry/surface.h"

namespace unmill {

/// The curve on which parameter `fixed` (0 for u, 1 for v) has `value`, and its range between two values of
/// the other parameter, in whose direction it runs. None on an offset surface, where it has no exact form.
std::optional<std::pair<Curve, Interval>> isoline(const Surface& surface, int fixed, double value,
                                                  Interval span);

/// The same curve on any surface, as a spline within the finest tolerance whose range is `span`.
NurbsCurve fitted_isoline(const Surface& surface, int fixed, double value, Interval span);

/// The values of v, in order, at which a surface that wraps in u shrinks to within `gap` of a point.
std::vector<double> poles_of(const Surface& surface, double gap);

}  // namespace unmill
