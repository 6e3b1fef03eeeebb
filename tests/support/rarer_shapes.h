#pragma once

#include <string>
#include <vector>

#include "brep/topology/solid.h"

namespace unmill {

struct RareShape {
    std::string name;
    Solid solid;
    double volume;  ///< From a closed form.
};

/// Solids with the curves and surfaces that plain sweeps do not give.
std::vector<RareShape> rarer_shapes();

}  // namespace unmill
