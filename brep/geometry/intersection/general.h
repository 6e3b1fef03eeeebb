#pragma once

#include "brep/geometry/intersection/intersect.h"

namespace unmill {

/// `intersect` for a pair in any position but coaxial. `tube` is a cylinder, cone or torus, and is a torus if
/// `other` is.
Intersection intersect_in_general(const Surface& tube, const Surface& other, const Box& region, double gap);

}  // namespace unmill
