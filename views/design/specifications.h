#pragma once

#include "views/design/graph/graph.h"

namespace unmill::design {

/// With the sizes last solved. An attribute under the name of one of the feature's faces is about that face.
Specification specification_of(const Graph& graph, const std::string& id);

/// One for each feature, in the order of their ids. A compound has the faces of its members. An instance that
/// says just what its original does leaves that to the original, which then has its faces too.
std::vector<Specification> specifications_of(const Graph& graph, const Product& product);

}  // namespace unmill::design
