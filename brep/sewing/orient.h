#pragma once

#include <string>
#include <vector>

#include "brep/sewing/survey.h"

namespace unmill {

/// Turns as few patches, or else bounds, as will make neighbours run opposite ways along each strand.
/// Returns the patches concerned. Throws Refusal where no choice does that.
std::vector<PatchId> match_neighbours(PatchSet& work, const UsesByStrand& uses);

/// Makes normals agree with loops, turns shells right side out and marks the voids. Only what the survey
/// leaves in doubt is measured exactly. The solid's faces must have the indices of the surveyed patches.
void face_outwards(Solid& solid, const Survey& survey, std::vector<std::string>& notes);

}  // namespace unmill
