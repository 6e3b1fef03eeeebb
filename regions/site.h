#pragma once

#include <span>

#include "regions/region_solid.h"

namespace unmill {

// How regions outlive a local change of their solid: `clear_site`, the change, `resettle`, and `gather`.

/// Unites the regions that hold any of `faces`, so that no boundary runs between two of them, and returns
/// the one that is left. That is the one with most faces, unless `preferred` is among them: the others'
/// boundaries are walked, and its own are not.
RegionId clear_site(RegionSolid& regions, const Solid& solid, std::span<const FaceId> faces,
                    RegionId preferred = {});

/// Tells the regions that faces of `site` have gone and come, with no change to its boundaries.
void resettle(RegionSolid& regions, const Solid& solid, RegionId site, std::span<const FaceId> gone,
              std::span<const FaceId> born);

/// Makes one region of the faces, which are in ascending order, by carving them out of their regions and
/// uniting the pieces. Nothing changes where they are a region already.
RegionId gather(RegionSolid& regions, const Solid& solid, std::span<const FaceId> faces);

}  // namespace unmill
