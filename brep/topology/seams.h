#pragma once

#include "brep/topology/solid.h"

namespace unmill {

/// The same faces, cut open by seams so that each is a bounded region of its surface's parameters, which is
/// the form that other kernels expect. A seam keeps clear of holes where it can, and else runs from hole to
/// hole.
Solid with_seams(Solid solid);

}  // namespace unmill
