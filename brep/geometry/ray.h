#pragma once

#include "brep/geometry/roots.h"
#include "brep/geometry/surface.h"

namespace unmill {

/// The distances in `reach` at which `ray` crosses an analytic surface, in ascending order. A ray that only
/// touches the surface, or lies in it, does not cross it.
Roots crossings_of(const Surface& surface, const Axis& ray, Interval reach);

/// A ray that is to be tried against many boxes. One that runs in a side of a box may count as outside it.
class RayClipper {
public:
    // A huge number in place of infinity, which times zero would be no number.
    explicit RayClipper(const Axis& ray)
        : origin_(ray.origin), scale_(ray.direction.cwiseInverse().cwiseMax(-huge).cwiseMin(huge)) {}

    /// The part of `reach` over which the ray is inside `box`; it may be empty.
    Interval clip(const Box& box, Interval reach) const {
#pragma GCC unroll 3
        for (int i = 0; i < 3; ++i) {
            const double low = (box.min()[i] - origin_[i]) * scale_[i],
                         high = (box.max()[i] - origin_[i]) * scale_[i];
            reach.low = std::max(reach.low, std::min(low, high));
            reach.high = std::min(reach.high, std::max(low, high));
        }
        return reach;
    }
    bool meets(const Box& box, Interval reach) const { return !clip(box, reach).empty(); }

private:
    static constexpr double huge = 1e200;

    Vec3 origin_, scale_;
};

inline Interval clip(const Box& box, const Axis& ray, Interval reach) {
    return RayClipper(ray).clip(box, reach);
}

}  // namespace unmill
