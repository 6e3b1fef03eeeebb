#pragma once

#include "views/matching/matching.h"
#include "views/matching/specimen.h"

namespace unmill::matching {

/// The occurrences of a species, each verified, and none made only of the faces of the others.
Findings search(const Terrain& part, const Species& species);

}  // namespace unmill::matching
