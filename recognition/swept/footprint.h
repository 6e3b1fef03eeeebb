#pragma once

#include "recognition/swept/sweep.h"

namespace unmill {

/// A sweep seen from above.
struct Footprint {
    Frame frame;  ///< At the level of the entry.
    Traces walls, islands;
    bool convex = false, breaks_out = false;
    double opening = 0;      ///< The widest angle in which no wall's normal points.
    double open_length = 0;  ///< Of the floor's edges over which a tool can come in from the side.
    int open_sides = 0;
};

Footprint footprint_of(const Part& part, const Sweep& sweep);

/// A pocket is walled all round, a slot lies between facing walls, and a step has no walls that face.
FeatureType type_of(const Footprint& footprint, bool floored, double margin);
Profile profile_of(const Footprint& footprint, double margin);

double length_of(const Traces& traces);

}  // namespace unmill
