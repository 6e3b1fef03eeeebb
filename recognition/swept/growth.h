#pragma once

#include "recognition/swept/sweep.h"

namespace unmill {

// Each of these grows one reading over the faces of a hint, and may leave some out.

/// From a floor, over the walls and slopes that rise from it.
Sweep grow_from_floor(const Part& part, const FaceSet& hint, FaceId floor);

/// From a wall along `axis`, over the walls beside it; with `all_pieces`, also over those that it does not
/// touch.
Sweep grow_from_wall(const Part& part, const FaceSet& hint, FaceId wall, const Vec3& axis, bool all_pieces);

/// All faces of a hint that is one prism on `floor`, though they need not touch.
Sweep whole_prism(const Part& part, const FaceSet& hint, FaceId floor);

}  // namespace unmill
