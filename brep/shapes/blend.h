#pragma once

#include "brep/topology/solid.h"

// The volumes that chamfer or fillet an edge, and all the edges that go on from it without a kink. Each edge
// must be a line or a circle, and the section the same all along. An open chain must end on one flat face,
// which an arc must meet squarely. Both throw Refusal, naming the edge, where that is not so, or where the
// blend runs off its faces.

namespace unmill {

struct Blend {
    Solid volume;               ///< Between the faces of the chain and the new ones.
    bool convex = false;        ///< The volume is to be cut away; at a concave edge it is to be added.
    std::vector<EdgeId> edges;  ///< The chain, in order.
};

/// The sizes are straight distances from the edge: over the face of `forward(edge)`, and over the other.
Blend chamfer_volume(const Solid& solid, EdgeId edge, double size, double other_size);
inline Blend chamfer_volume(const Solid& solid, EdgeId edge, double size) {
    return chamfer_volume(solid, edge, size, size);
}

Blend fillet_volume(const Solid& solid, EdgeId edge, double radius);

}  // namespace unmill
