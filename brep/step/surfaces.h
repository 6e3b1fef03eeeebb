#pragma once

#include <span>

#include "brep/geometry/surface.h"
#include "brep/step/placements.h"

namespace unmill::step {

struct SurfaceReading {
    Surface surface;
    bool reversed = false;  ///< The record's normal is against that of `surface`.
};

/// Trims are dropped, since edges bound each face. The record of a cone, or of a torus whose tube crosses
/// its axis, stands for two sheets: the one that `samples` lie on is returned.
SurfaceReading read_surface(const Source& source, const Record& record, std::span<const Vec3> samples,
                            int depth = 0);

/// Whether `read_surface` may look at its samples.
bool may_have_two_sheets(const Record& record);

}  // namespace unmill::step
