#pragma once

#include "views/design/relations/figure.h"

// Distances to and between quadrics. The nearest points are found in plain numbers and then fixed to their
// shapes, which gives exact derivatives: at the least distance, letting them slide changes nothing.

namespace unmill::design {

/// From a quadric, or from the cylinder that stands on a conic; negative inside.
Dual signed_distance(const Figure& quadric, const DualTriple& point);

/// How far two entities that can be tangent are from touching on that side; negative where they cross, or
/// are on another side. A plane and a cylinder count as parallel, and two curves as coplanar.
Dual gap_between(const Figure& subject, const Figure& target, Relation::Side side);

/// Whether a quadric or conic has one that faces as `plane` does. Inside its asymptotes, a hyperbolic one has
/// none.
bool has_tangent_plane(const Figure& figure, const Figure& plane);

/// Between the axes or centres that two entities stand for, whether or not they are parallel.
Dual axis_distance(const Figure& subject, const Figure& target);
/// Along the common normal of two axes, with a sign. They must not be parallel.
Dual skew_distance(const Figure& subject, const Figure& target);

bool are_parallel(const Figure& a, const Figure& b);

}  // namespace unmill::design
