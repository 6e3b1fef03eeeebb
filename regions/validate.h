#pragma once

#include "brep/topology/validate.h"
#include "regions/region_solid.h"

namespace unmill {

/// Checks that the regions divide the solid's faces, that their loops follow the solid's edges round them,
/// and the Euler-Poincare formula. A cap is a flaw.
Flaws flaws_of(const RegionSolid& regions, const Solid& solid);

}  // namespace unmill
