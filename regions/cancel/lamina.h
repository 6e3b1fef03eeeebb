#pragma once

#include <memory>

#include "brep/topology/solid.h"

namespace unmill {

/// The faces that close a part over a feature, and how they are to be joined to it. It is good for the
/// workpiece that it was made for, in the state that it was made in.
struct Lamina {
    std::vector<FaceId> feature;     ///< In ascending order, as the next two are.
    std::vector<FaceId> neighbours;  ///< The other faces that grow, shrink, merge or go.
    std::vector<EdgeId> edges;       ///< All that may change or go. No other edge gets a new neighbour.

    /// The volume that the part gains: negative for a boss or a concave blend.
    double gain = 0;
    /// The material between the feature and the lamina, with a face for each of the feature's and each piece
    /// of the lamina. It is inside out where the part loses material.
    Solid crust;
    /// The part gains material in some places and loses it in others, so `crust` is no solid.
    bool is_mixed = false;

    std::shared_ptr<const struct Graft> graft;
};

/// The feature's volume as a valid, normalised solid. Throws Refusal for a mixed lamina.
Solid volume_of(const Lamina& lamina);

}  // namespace unmill
