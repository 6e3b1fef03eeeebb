#pragma once

#include "brep/step/open_writer.h"
#include "views/design/graph/graph.h"

namespace unmill::design {

class Volumes;

/// What a feature without volume consists of, in the model's coordinates.
struct Skin {
    OpenShape shape;
    std::set<std::string> names;  ///< Of its faces.
};

/// Of one instance. Throws Refusal where the sizes give no shape.
Skin skin_of(const Graph& graph, Volumes& volumes, const std::string& id);

}  // namespace unmill::design
