#pragma once

#include <string>
#include <vector>

#include "brep/topology/solid.h"

namespace unmill {

struct SweptShape {
    std::string name;
    Solid solid;
    std::size_t faces;
    double volume, area;  ///< From closed forms.
};

/// Extrusions and revolutions of every kind, at a slant to the axes.
std::vector<SweptShape> swept_shapes();

}  // namespace unmill
