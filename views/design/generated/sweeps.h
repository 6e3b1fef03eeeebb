#pragma once

#include "views/design/cells/extent.h"

namespace unmill::design {

/// The volume of one of a feature's sweeps, with its faces named. None for one without height, which is how a
/// class leaves out a drill point. An extrusion goes on below its bottom by `lead`, or above its top by a
/// negative one. Throws Refusal where the sizes give no solid.
std::optional<Extent> extent_of_sweep(const Evaluator& evaluator, const std::string& id, const Sweep& sweep,
                                      double lead = 0);

/// What lies behind a plane. Its new face has no name. Throws Refusal where that is nothing.
Extent clipped(Extent extent, const Axis& normal);

}  // namespace unmill::design
