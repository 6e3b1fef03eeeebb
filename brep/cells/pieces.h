#pragma once

#include "brep/cells/complex.h"

// Curves cut at the nodes that lie on them.

namespace unmill::cellular {

/// A stretch of an arc's curve between two nodes.
struct Span {
    std::array<NodeId, 2> ends;
    Interval range;
};
using Spans = std::vector<Span>;

/// The stretches of `whole` between the nodes in `box`, in order. If it has no ends, only those between two
/// nodes are given, and on a closed curve the last one passes the end of the range. None where no node
/// divides it.
Spans spans_of(const Complex& complex, const Arc& whole, const Box& box);

/// Makes the arc that stretch of itself.
inline Arc& narrow(Arc& arc, const Span& span) {
    arc.ends = span.ends;
    arc.range = span.range;
    return arc;
}

bool is_closed(const Curve& curve, Interval range);

/// The arc that runs where `piece` does, and whether it runs the same way.
std::optional<Step> find_arc(const Complex& complex, const Arc& piece);

/// Where two arcs on one analytic surface cross. One of them must be a line or a circle.
std::vector<Vec3> crossings_on(const Surface& surface, const Arc& first, const Arc& second, double gap);

/// The distance from `point` to an arc.
double distance_to(const Arc& arc, const Vec3& point);

}  // namespace unmill::cellular
