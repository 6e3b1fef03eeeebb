#pragma once

#include "views/design/validity/imprint.h"

// The topological attributes that need more than a feature's imprint.

namespace unmill::design {

/// The volumes of a feature that are not all void, or all material, as they must be. Each is intersected with
/// copies of the features near it, so the cellular model never sees it.
std::vector<Violation> check_zones(Scene& scene, const std::string& id);

/// The conditional faces of a feature that have become one with another's that must be boundary.
std::vector<Violation> check_merges(Scene& scene, const std::string& id);

}  // namespace unmill::design
