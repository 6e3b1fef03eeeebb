#pragma once

#include "brep/geometry/surface.h"

namespace unmill {

/// A smooth curve on two surfaces, along which they cross or touch. A closed one has a whole period.
struct Section {
    Curve curve;
    Interval range;
};

struct Intersection {
    std::vector<Section> sections;
    /// Where the surfaces touch at a point or an apex. Sections meet one another only at these.
    std::vector<Vec3> points;
};

/// All that two distinct analytic surfaces share inside `region`, and perhaps more. Surfaces that come within
/// `gap` and part again touch. Throws Refusal where they stay so close that a curve cannot be followed.
Intersection intersect(const Surface& a, const Surface& b, const Box& region, double gap);

}  // namespace unmill
