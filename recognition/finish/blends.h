#pragma once

#include "recognition/part/part.h"

namespace unmill {

/// The radius of a face that rounds an edge or a corner, if it is one.
std::optional<double> blend_radius(const Part& part, FaceId face);

/// A narrow face in place of the sharp edge where its two neighbours would meet.
struct Bevel {
    double long_leg = 0, short_leg = 0;  ///< From that edge, along each neighbour.
    double angle = 0;                    ///< Between the face and the neighbour of the longer leg.
    bool convex = true;
    Axis edge;                    ///< A point on the face's border, and the direction of the edge there.
    std::array<FaceId, 2> rails;  ///< The neighbours; none where other features have taken them away.
};

std::optional<Bevel> bevel_of(const Part& part, FaceId face);

/// Whether the face is a fillet or chamfer on an outer edge.
bool breaks_an_edge(const Part& part, FaceId face);

double length_of(const Part& part, EdgeId edge);

}  // namespace unmill
