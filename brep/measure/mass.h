#pragma once

#include "brep/topology/solid.h"

namespace unmill {

struct Mass {
    double volume = 0, area = 0;
};

/// On the exact geometry. The volume of a void's shell, or of a solid turned inside out, is negative.
Mass mass_of(const Solid& solid);
Mass mass_of(const Solid& solid, ShellId shell);

/// Negative where the loops run against the face's normal. On a surface that closes on itself, such as a
/// sphere, such loops bound the rest of the surface instead.
double area_of(const Solid& solid, FaceId face);

}  // namespace unmill
