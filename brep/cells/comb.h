#pragma once

#include "brep/cells/complex.h"

namespace unmill::cellular {

/// The part of a plane that is combed. A curved carrier is combed whole.
struct Disc {
    Vec3 centre = Vec3::Zero();
    double radius = infinity;
};

/// Rims that are known to bound one facet.
struct RimGroup {
    std::vector<RimId> rims;
    bool leaves_disc = false;
};

/// Draws a comb of isolines on an analytic carrier, with a tooth through each of `wanted`. Two crossings that
/// follow each other on it face one facet, and that links all the rims of every facet, whether they are holes
/// or wrap round the surface. `arcs` are all the carrier's arcs in the disc. None where the comb of this
/// `attempt` meets a node, or its crossings contradict each other.
std::optional<std::vector<RimGroup>> comb(const Complex& complex, CarrierId carrier,
                                          const std::vector<ArcId>& arcs, const std::vector<RimId>& wanted,
                                          const Disc& disc, std::size_t attempt);

}  // namespace unmill::cellular
