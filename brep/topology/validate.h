#pragma once

#include <string>
#include <vector>

#include "brep/topology/solid.h"

namespace unmill {

/// Each flaw is a sentence that names what is at fault, by the faces' STEP numbers where they have them.
using Flaws = std::vector<std::string>;

/// Connectivity and the Euler-Poincare formula. Geometry is not looked at, and may be missing.
Flaws topology_flaws(const Solid& solid);

/// Those, then geometry (vertices on curves and edges on surfaces, within the solid's tolerance), then
/// orientation (loops against normals, and shells against their volume). Faces that cross are not found.
Flaws flaws_of(const Solid& solid);

}  // namespace unmill
