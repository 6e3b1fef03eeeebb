#pragma once

#include "brep/measure/mass.h"

namespace unmill {

enum class Accuracy : std::uint8_t {
    full,
    rough,  ///< For a sign or a comparison. Far quicker on splines.
};

/// The face's area, and its share of the volume: that of the cone from `origin` to it.
Mass mass_of(const Solid& solid, FaceId face, const Vec3& origin, Accuracy accuracy = Accuracy::full);

/// A point near the body, from which gaps between faces cost the least volume.
Vec3 middle_of(const Solid& solid);

}  // namespace unmill
