#pragma once

#include "brep/sewing/patch_set.h"

namespace unmill {

/// A patch that has a strand without a partner, or a bound that is not a closed chain.
struct Opening {
    PatchId patch;
    Vec3 point;
};

std::vector<Opening> openings_of(const PatchSet& work, const UsesByStrand& uses);

/// Closes what openings it can: welds points, splits strands where others end on them, unites strands that
/// coincide, drops those without length, and puts bounds in order. It tries ever wider gaps, up to the
/// coarsest tolerance, and touches only what is still open.
void sew(PatchSet& work);

}  // namespace unmill
