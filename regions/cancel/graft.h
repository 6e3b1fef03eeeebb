#pragma once

#include <optional>

#include "brep/cells/origins.h"

namespace unmill {

/// The changes to a solid's connectivity that put a lamina in a feature's place.
struct Graft {
    struct NewEdge {
        Curve curve;
        Interval range;
        std::array<Vec3, 2> ends;
    };

    /// A halfedge of the part, or else of `edges`, numbered as if those were a solid's.
    struct Use {
        HalfedgeId side;
        bool is_new = false;
    };

    struct NewFace {
        std::vector<FaceId> forebears;   ///< The faces that it has some of.
        FaceId kin;                      ///< Where it has none: the face that it takes after, if any,
        std::optional<Surface> surface;  ///< and its surface, unless that is the kin's.
        bool reversed = false;
        std::vector<std::vector<Use>> loops;
    };

    std::vector<LoopId> dropped_loops;  ///< Of the neighbours.
    std::vector<EdgeId> dropped_edges;  ///< Beside those of the feature.
    std::vector<FaceId> buried;
    std::vector<NewEdge> edges;
    std::vector<NewFace> faces;
};

namespace cancelling {

struct Layout;

/// The tiles with these facings, sewn into faces. Throws Refusal where they disturb a face outside the
/// layout.
Graft graft_of(const Solid& solid, const Layout& layout, const SideArray<FacetId, int>& facings);

}  // namespace cancelling
}  // namespace unmill
