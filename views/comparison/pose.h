#pragma once

#include "views/comparison/skin.h"

namespace unmill::comparison {

struct Pose {
    Transform motion;
    std::size_t misses = 0;  ///< The faces of both solids that it does not lay on the other.
};

/// The rigid motion that lays most of the earlier solid on the later. That is `expected`, unless another is
/// clearly better: features that move on their base are no motion of the part. Unless `may_turn_in_place`, a
/// motion must also bring the outsides of the solids closer.
Pose pose_between(const Skin& before, const Skin& after, const Transform& expected, double gap,
                  bool may_turn_in_place);

/// Whether two motions take all of the box to the same place.
bool same_motion(const Transform& one, const Transform& other, const Box& box, double gap);

/// The edges of some faces as a wire, whose measures do not depend on how they are divided.
struct Wire {
    double length = 0;
    Vec3 centre = Vec3::Zero();
    Vec3 spanned = Vec3::Zero();  ///< The vector area that it bounds.
};

Wire wire_of(const Solid& solid, const Faces& faces);

}  // namespace unmill::comparison
