#pragma once

#include "views/design/cells/cellular_model.h"

namespace unmill::design {

/// A model whose cells are up to date, as the checks see it.
struct Scene {
    const Library& library;
    const Graph& graph;
    const CellularModel& model;
    Interpretation interpretation{graph, model};
};

/// A face is on the boundary where the cell inside it has the feature's nature, and the cell outside has not.
struct FaceImprint {
    bool is_on = false, is_off = false;  ///< In some part.
    Ids on_causes, off_causes;           ///< The other features that decide so.

    bool meets(Presence presence) const;
};

/// What a feature leaves in the part. A blend that names the feature is taken as absent, since it trims the
/// feature without changing what that means.
struct Imprint {
    std::map<std::string, FaceImprint> faces;
    /// For each face that a parameter is measured from: how far short of it the feature's effect ends.
    std::map<std::string, double> shortfalls;
    std::size_t pieces = 0;    ///< Of the feature's boundary.
    bool contributes = false;  ///< Some cell would have the other nature without it.
    Ids absorbers;             ///< The features that give its cells their nature, with or without it.
    Ids opponents;             ///< Those that give its cells the other nature.
};

/// From the facets in `window`, and only about the faces and planes that `change` touches.
Imprint imprint_of(Scene& scene, const std::string& id, const Box& change, const Box& window);

/// Three times as wide, about the same centre.
Box widened(const Box& box);

}  // namespace unmill::design
