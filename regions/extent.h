#pragma once

#include <span>

#include "brep/topology/solid.h"

namespace unmill {

/// The box of the edges, in the coordinates of `frame`. A face may bulge out of it.
Box outline_box(const Solid& solid, LoopId loop, const Frame& frame);
/// The same for faces; one without loops counts with points of its surface.
Box outline_box(const Solid& solid, std::span<const FaceId> faces, const Frame& frame);

/// Exact for lines and circles, and close enough to weigh other edges against them.
double rough_length(const Solid& solid, EdgeId edge);

}  // namespace unmill
