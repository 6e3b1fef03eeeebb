#pragma once

#include <optional>

#include "brep/geometry/surface.h"

namespace unmill {

struct SimpleCurve {
    Curve curve;
    Interval range;  ///< From the same start to the same end as the original.
};

/// The line, circle or ellipse that stays within `gap` of a curve over `range`, if there is one.
std::optional<SimpleCurve> simplify(const Curve& curve, Interval range, double gap);

struct SimpleSurface {
    Surface surface;
    bool reversed = false;  ///< Its normal is against the original's.
};

/// The plane, cylinder, cone, sphere or torus that stays within `gap` of a surface over the bounded ranges
/// `u` and `v`, if there is one.
std::optional<SimpleSurface> simplify(const Surface& surface, Interval u, Interval v, double gap);

}  // namespace unmill
