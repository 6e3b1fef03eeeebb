#pragma once

#include "brep/geometry/roots.h"
#include "brep/geometry/surface.h"

namespace unmill {

/// The distances in `reach` at which `ray` crosses an analytic surface, in ascending order. A ray that only
/// touches the surface, or lies in it, does not cross it.
Roots crossings_of(const Surface& surface, const Axis& ray, Interval reach);

/// The part of `reach` over which `ray` is inside `box`; it may be empty.
inline Interval clip(const Box& box, const Axis& ray, Interval reach) {
    for (int i = 0; i < 3; ++i) {
        const double low = box.min()[i] - ray.origin[i], high = box.max()[i] - ray.origin[i];
        if (ray.direction[i] == 0) {
            if (low > 0 || high < 0) return {};
            continue;
        }
        const double scale = 1 / ray.direction[i];
        reach.low = std::max(reach.low, std::min(low * scale, high * scale));
        reach.high = std::min(reach.high, std::max(low * scale, high * scale));
    }
    return reach;
}

}  // namespace unmill
