#pragma once

#include <vector>

#include "brep/sewing/patch_set.h"
#include "brep/step/placements.h"

namespace unmill::step {

/// The faces of solids, surface models or shells, as their records give them.
PatchSet read_faces(const Source& source, const std::vector<const Record*>& items);

}  // namespace unmill::step
