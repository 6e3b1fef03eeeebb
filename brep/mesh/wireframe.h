#pragma once

#include <compare>
#include <vector>

#include "brep/topology/solid.h"

namespace unmill {

/// The share of the tolerance that a side of a triangle may take. Where a surface bends evenly, the inside
/// of a triangle strays by up to 4/3 of what its sides do.
inline constexpr double side_share = 0.7;

/// A solid's edges as chains of points.
struct Wireframe {
    struct Stop {
        double parameter;
        std::uint32_t point;
    };

    std::vector<Vec3> points;
    SideArray<EdgeId, std::vector<Stop>> stops;  ///< Along the curve, from one vertex to the other.
};

/// The straight piece between stops `first` and `first + 1` of an edge.
struct WireLink {
    EdgeId edge;
    std::size_t first = 0;

    auto operator<=>(const WireLink&) const = default;
};

/// No link strays from its curve by more than its share of `chord`, or stands for a turn of over 30 degrees.
Wireframe wireframe_of(const Solid& solid, double chord);

/// Adds a stop in the middle of each link, which may be listed more than once.
void halve(const Solid& solid, std::vector<WireLink> links, Wireframe& wires);

double distance_to_segment(const Vec3& point, const Vec3& from, const Vec3& to);

}  // namespace unmill
