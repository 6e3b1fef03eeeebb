#pragma once

#include <array>
#include <optional>

#include "brep/topology/solid.h"

namespace unmill {

class Part;

/// A narrow face in place of the sharp edge where its two neighbours would meet.
struct Bevel {
    double long_leg = 0, short_leg = 0;  ///< From that edge, along each neighbour.
    double angle = 0;                    ///< Between the face and the neighbour of the longer leg.
    bool convex = true;
    bool even = false;  ///< Both neighbours are there and the legs are equal, which chance does not give.
};

// A Part asks these once for each face, and keeps the answers.

/// The radius of a face that rounds an edge or a corner, if it is one.
std::optional<double> find_blend_radius(const Part& part, FaceId face);
std::optional<Bevel> find_bevel(const Part& part, FaceId face);

}  // namespace unmill
