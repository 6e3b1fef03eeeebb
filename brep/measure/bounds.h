#pragma once

#include "brep/topology/solid.h"

namespace unmill {

/// The tightest box with the axes of `frame`, in its coordinates, on the exact geometry.
Box bounds_of(const Solid& solid, const Frame& frame = {});

}  // namespace unmill
