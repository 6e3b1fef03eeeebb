#pragma once

#include "views/design/cells/extent.h"

// A long extrusion is divided into pieces by what lies in its way, and some of those are kept. The faces
// that this makes take the name of the end that they replace. All throw Refusal where there is no such end.

namespace unmill::design {

/// The part, or as much of it as is near an extrusion.
struct Ground {
    Tolerance tolerance;
    std::vector<const Solid*> solids;
    /// Of the cell that is inside just those solids, by their places.
    std::function<bool(const std::vector<std::size_t>&)> is_material;
};

/// A curved face of a feature.
struct Barrier {
    const Extent& owner;
    Reference face;
};

/// What lies beyond the barrier, where it crosses nearest to the origin of `frame`, whose z is the way.
Extent started_at(const Extent& prism, const Reach& reach, const Barrier& barrier, const Frame& frame);
/// What lies before the barrier first crosses it.
Extent ended_at(const Extent& prism, const Reach& reach, const Barrier& barrier);
/// As far as the end of the first material that a cut meets, or of the first air that a protrusion does.
Extent through_next(const Extent& prism, const Reach& reach, const Ground& ground);
/// The height in `frame` of the farthest material in it.
double end_of_material(const Extent& prism, const Ground& ground, const Frame& frame);

/// Gives a name to the faces that have none.
Extent named(Extent extent, const std::string& name);

}  // namespace unmill::design
