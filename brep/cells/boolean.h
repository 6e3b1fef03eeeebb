#pragma once

#include "brep/cells/origins.h"

namespace unmill {

enum class BooleanKind : std::uint8_t { fuse, cut, common };

/// A choice of the cells of `first` and `second`, which are operands 0 and 1 of the result's origins. The
/// result is checked; it may have several shells and voids, touch itself, or have no faces at all.
/// Throws Refusal as `CellularUnion::add` does.
Combination boolean(BooleanKind kind, Solid first, Solid second);

/// The same, where each side is all that some solids hold between them. Operands are numbered in order.
Combination boolean(BooleanKind kind, std::vector<Solid> first, std::vector<Solid> second);

}  // namespace unmill
