#pragma once

#include <map>
#include <span>

#include "views/view.h"

namespace unmill {

/// Sorts the largest region first, and equal ones by where they are.
using RegionPlace = std::array<std::int64_t, 7>;

/// What is remembered of a view between two drawings.
struct ViewLedger {
    std::vector<RegionPlace> places;    ///< One for each region.
    std::map<std::string, int> issued;  ///< How often each name has been used, so that no id is given twice.
};

/// A face that is now in a region with another id, or is new.
struct Reassignment {
    FaceId face;
    std::size_t region = 0;
};

/// Makes the view agree with its policy's reading of the part. An empty view is drawn whole. Otherwise its
/// structure must be valid for the solid, and `touched` must hold the faces whose edges or features changed.
/// Only regions that differ are carved and measured, and only those connected to them, other than through
/// the root, look for their parents again. Throws Refusal if the reading does not fit the solid.
std::vector<Reassignment> draw(View& view, ViewLedger& ledger, const Evidence& part, const ViewPolicy& policy,
                               std::span<const FaceId> touched = {});

/// Throws Refusal if two have the same name.
void check_names(const std::vector<ViewPolicy>& policies);

}  // namespace unmill
