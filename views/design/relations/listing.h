#pragma once

#include "views/design/graph/graph.h"
#include "views/design/relations/relation_graph.h"

namespace unmill::design {

/// Of a graph that is solved. A feature of the model's own is one node, with all its members and instances.
RelationGraph relation_graph_of(const Graph& graph);

}  // namespace unmill::design
