#pragma once

#include "views/conversion/drafting/entry.h"

namespace unmill::conversion {

/// The base first. Each has its class, its id and its precedence, but no place.
std::vector<Entry> entries_of(const Source& source, const std::vector<Seed>& seeds,
                              const std::vector<Piece>& pieces, Reading reading);

/// `hole_3` for `hole-3`.
std::string model_id(std::string view_id);

}  // namespace unmill::conversion
