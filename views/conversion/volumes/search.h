#pragma once

#include "views/conversion/volumes/seeds.h"

// Volumes that no seed points to.

namespace unmill::conversion {

/// The simplest volume that holds all the open material and no open air, if there is one.
std::optional<Volume> find_base(Witnesses& witnesses);

/// The volume that makes the most of the open faces, with any beside it that are nearly as good.
std::vector<Piece> find_for_faces(Witnesses& witnesses, bool may_add);

/// One that settles open material, or else open air in the stock, where no face is left to go by. Its sides
/// may follow those of `pieces`.
std::optional<Piece> find_for_space(Witnesses& witnesses, const std::vector<Piece>& pieces, bool is_additive);

}  // namespace unmill::conversion
