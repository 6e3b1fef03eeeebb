#pragma once

#include "brep/topology/solid.h"

namespace unmill::conversion {

/// The part, with the change from `before` to `after` made to it. Those two need be like the part only where
/// they differ from each other. Throws Refusal where they are not, or where the change would cut a free-form
/// face.
Solid transplanted(const Solid& part, const Solid& before, const Solid& after);

}  // namespace unmill::conversion
