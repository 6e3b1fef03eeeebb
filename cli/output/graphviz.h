#pragma once

#include <string>
#include <vector>

#include "views/view.h"

namespace unmill::cli {

/// A Graphviz graph with the region trees facing each other, and the dependencies as dashed lines between
/// them.
std::string graph_of(const std::string& title, const std::vector<View>& views);

}  // namespace unmill::cli
