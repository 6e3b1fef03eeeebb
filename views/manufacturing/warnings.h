#pragma once

#include "views/manufacturing/cuts/cuts.h"

namespace unmill::planning {

/// What a shop would raise about the cuts, given the operation of each, or null. Features with the same
/// fault and the same values share a warning.
std::vector<ShopWarning> warnings_about(const Brief& brief, const std::vector<Cut>& cuts,
                                        const std::vector<const Operation*>& operations,
                                        const ShopLimits& limits);

}  // namespace unmill::planning
