#pragma once

#include "views/design/format/shape.h"

namespace unmill::design {

/// From a `path`. Throws Refusal, with the line.
std::vector<Stop> read_path(const Value& path, const Binder& binder);

/// The direction in which a path leaves its first point, or its last on the way back. Of any length.
TripleFormula heading_into(const std::vector<Stop>& path, bool is_from_end);

}  // namespace unmill::design
