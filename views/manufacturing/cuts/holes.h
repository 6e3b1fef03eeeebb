#pragma once

#include "views/manufacturing/cuts/cuts.h"

namespace unmill::planning {

/// The bore, then the wider stretches from the narrowest up, then the rims. They have no ways yet.
std::vector<Cut> cuts_of_hole(const Part& part, const Feature& hole);

/// The manners in which one of those can be made, the best first.
std::vector<Need> needs_of_hole(const Part& part, const Feature& hole, const Cut& cut, const Vec3& direction,
                                bool on_lathe);

}  // namespace unmill::planning
