#pragma once

#include "views/matching/specimen.h"

namespace unmill::matching {

/// What the part has of a specimen.
struct Imprint {
    std::vector<std::vector<FaceId>> faces;  ///< On each side.
    std::vector<bool> is_exposed;            ///< No other piece covers all of that side.
    std::vector<FaceId> intruders;
};

/// Places a specimen against the part. It owes nothing to the search, and gives none unless:
/// - each face is on the part's boundary, or off it, as the class demands;
/// - a good share of those that are on it is there;
/// - where a face is missing, the part's faces end at it, and do not run on;
/// - a cut has no inner corner with other faces, and a protrusion has one where it stands;
/// - what is cut is all void, and what is added mostly material; so are the zones beside it.
std::optional<Imprint> verify(const Terrain& part, const Specimen& specimen, const Pose& pose);

}  // namespace unmill::matching
