#pragma once

#include "brep/topology/solid.h"

namespace unmill {

class SolidQuery;

/// The tightest box with the axes of `frame`, in its coordinates, on the exact geometry.
Box bounds_of(const Solid& solid, const Frame& frame = {});
Box bounds_of(const SolidQuery& query, const Frame& frame = {});

}  // namespace unmill
