#pragma once

#include "brep/mesh/triangulation.h"

namespace unmill {

/// A straight way between two nodes that is to become a fixed side.
struct Stretch {
    Triangulation::Node from, to;
    GridStep step;
    Triangulation::Fence fence;
};

/// A stretch that was led over a node, which lay on it or ended a stretch that crossed it. The triangle
/// `from`, `to`, `over`, taken `count` times, makes up the difference.
struct Detour {
    std::array<Triangulation::Node, 3> nodes;
    int count;
    std::array<std::uint32_t, 2> tags;  ///< Of the stretch, and of the one that crossed it, if any did.
};

/// Makes sides of all the stretches, even of those that touch or cross. Throws Refusal where it finds no way.
std::vector<Detour> put_up_fences(Triangulation& grid, std::vector<Stretch> stretches);

/// Gives each triangle the number of times that the fences wind round it, such that most have `inside` on
/// one hand and zero on the other. Beyond walls it is zero. With no fences, all between the walls is inside.
void wind(Triangulation& grid, int inside);

}  // namespace unmill
