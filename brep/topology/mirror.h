#pragma once

#include "brep/topology/solid.h"

namespace unmill {

/// As `transformed`, for a motion that keeps lengths and may mirror. Faces and edges keep their ids.
Solid moved_or_mirrored(Solid solid, const Transform& motion);

}  // namespace unmill
