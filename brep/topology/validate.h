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

/// Some of a solid's entities.
struct Scope {
    std::vector<VertexId> vertices;
    std::vector<EdgeId> edges;
    std::vector<LoopId> loops;
    std::vector<FaceId> faces;
};

/// The checks of `flaws_of` that cost only what `scope` and its neighbours hold: none on whole shells.
Flaws flaws_within(const Solid& solid, Scope scope);

}  // namespace unmill
