#pragma once

#include "brep/mesh/lattice.h"

namespace unmill {

/// Adds nodes to the triangles that have a winding, until they are within `chord` of the surface and face
/// the way that it does. Fixed sides stay. Throws Refusal where that takes millions of nodes.
void refine(Triangulation& grid, const Lattice& lattice, const Chart& chart, const Border& border,
            double chord);

}  // namespace unmill
