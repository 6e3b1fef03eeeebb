#pragma once

#include <string>

#include "views/upkeep/viewed_part.h"

namespace unmill {

/// A line for each way in which the part differs, other than in ids, from a fresh reading of its solid, and
/// for each flaw in its regions or ids.
std::string differences_from_fresh(const ViewedPart& part);

}  // namespace unmill
