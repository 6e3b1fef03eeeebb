#pragma once

#include <string>

#include "brep/topology/solid.h"

namespace unmill {

/// Faces and curves that bound no volume.
struct OpenShape {
    struct Faces {
        Solid solid;
        std::vector<FaceId> chosen;  ///< In ascending order.
    };
    struct Stretch {
        Curve curve;  ///< A line or a circle.
        Interval range;
    };

    std::vector<Faces> faces;
    std::vector<Stretch> curves;
};

/// As `to_step` writes a solid, but with open shells and trimmed curves.
std::string to_step(const OpenShape& shape, std::string_view name);

}  // namespace unmill
