#pragma once

#include "views/matching/variant.h"

// What the part offers for the next side of a variant, given the ties so far.

namespace unmill::matching {

struct Prospect {
    const Terrain& part;
    const Variant& variant;
    const std::vector<Tie>& ties;  ///< The first is the seed's. All of those with faces come first.
    const Fit& fit;
    double slack;  ///< How far a fit may miss while it rests on few faces.
};

/// The faces that meet a tied face as the side meets that one's side. None if no neighbour of it is tied.
std::optional<std::vector<FaceId>> faces_beside(const Prospect& prospect, std::size_t side);

/// The nearest faces anywhere that keep those of the side's angles, distances and radii that never change.
/// All of them, where a distance is among those.
std::vector<FaceId> faces_apart(const Prospect& prospect, std::size_t side, std::size_t most);

/// The nearest face on the surface of a side that the fit has decided.
FaceId face_on(const Prospect& prospect, std::size_t side);

/// Points at which the faces beside a lid end, the farthest first. Other features may have cut those faces
/// into pieces.
std::vector<Vec3> ends_under(const Prospect& prospect, std::size_t lid);

}  // namespace unmill::matching
