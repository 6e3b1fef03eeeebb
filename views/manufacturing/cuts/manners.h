#pragma once

#include "views/manufacturing/cuts/cuts.h"

// The manners in which a cut that is no part of a hole can be made, the best first.

namespace unmill::planning {

std::vector<Need> needs_for_turning(const Part& part, const Feature& feature, const Cut& cut);
std::vector<Need> needs_for_milling(const Part& part, const Feature& feature, const Cut& cut,
                                    const Vec3& direction);

/// The least radius of the inner corners that run along the tool, which is zero for a sharp one.
std::optional<double> tightest_corner(const Part& part, const Cut& cut, const Vec3& direction);

/// Whether a turned cut is inside a bore.
bool is_internal(const Part& part, const Feature& feature);

}  // namespace unmill::planning
