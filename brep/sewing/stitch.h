#pragma once

#include "brep/sewing/patch_set.h"

namespace unmill {

/// Builds the half-edge solid of a patch set without openings; each face has the index of its patch. Faces
/// around a crowded strand are paired across the material, each fan of edges gets a vertex of its own, and
/// each connected set of faces is a shell. Throws Refusal where the faces around a strand cannot be paired.
Solid stitch(PatchSet work, const UsesByStrand& uses, Tolerance tolerance);

}  // namespace unmill
