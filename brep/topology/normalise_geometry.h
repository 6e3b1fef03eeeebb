#pragma once

#include "brep/topology/solid.h"

// The steps of `normalise` that change no connectivity. Each leaves alone whatever it could change only by
// taking an edge farther than the tolerance from its faces or vertices.

namespace unmill {

/// Within this, two shapes are one. A bad edge may widen the tolerance, but must not level a real step.
inline double identity_gap(const Solid& solid) {
    constexpr double finest_machined_step = 1e-3;
    return std::min(solid.tolerance().length(), finest_machined_step);
}

/// Whether an edge could take this geometry, with `ends` as its vertices.
bool can_carry(const Solid& solid, EdgeId edge, const Curve& curve, Interval range,
               std::array<VertexId, 2> ends);

/// Around the ends and quarters of an edge.
Box rough_box(const Solid& solid, EdgeId edge);

void simplify_surfaces(Solid& solid);
void simplify_curves(Solid& solid);
void share_surfaces(Solid& solid);
void drop_unused_geometry(Solid& solid);

}  // namespace unmill
