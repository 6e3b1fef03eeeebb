#pragma once

#include <optional>
#include <vector>

#include "brep/geometry/space.h"

namespace unmill {

/// A point of a path in space, with the way to it from the one before.
struct Waypoint {
    Vec3 to = Vec3::Zero();
    std::optional<Vec3> through = {};  ///< The way is an arc through this point, and else a line.
    double bend = 0;                   ///< The radius that rounds the corner here, between two lines.
};

/// A line, or an arc that turns anticlockwise about `pivot`.
struct Leg {
    Vec3 from = Vec3::Zero(), to = Vec3::Zero();
    double turn = 0;
    Axis pivot = {};  ///< Its origin is the arc's centre.

    bool is_arc() const { return turn != 0; }
    /// Of unit length, at `from` or at `to`.
    Vec3 heading_at(const Vec3& end) const {
        return (is_arc() ? pivot.direction.cross(end - pivot.origin) : Vec3(to - from)).normalized();
    }
};

/// A path that ends where it starts is closed, and has a corner there too. Throws Refusal where a leg has no
/// length or is too short for its bends, where the path turns right back, and at a kink beside an arc.
std::vector<Leg> legs_of(const std::vector<Waypoint>& path);

}  // namespace unmill
