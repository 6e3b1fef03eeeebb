#pragma once

#include <string>
#include <vector>

#include "brep/sewing/patch_set.h"

namespace unmill {

/// The solid that the patches bound, with a tolerance that fits their gaps. What had to be mended is added
/// to `notes`. Throws Refusal, naming a face, where they bound none.
Solid make_solid(PatchSet work, std::vector<std::string>& notes);

/// One solid for each set of loose patches that closes, with any voids in it. The rest is left out and noted.
std::vector<Solid> make_solids(PatchSet work, std::vector<std::string>& notes);

}  // namespace unmill
