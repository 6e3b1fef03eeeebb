#pragma once

#include "views/design/graph/operations.h"

namespace unmill::design {

/// Brings the members and copies of one of the model's own items up to date with its entry, its class and
/// the layouts, and notes those that change. If the item is gone, so are they. Throws Refusal.
void expand(Graph& graph, const Library& library, const std::string& id, Revision& revision);

/// What `settle_layouts` has done.
struct Settlement {
    Revision revision;
    std::vector<Violation> violations;
};

/// Finds the counts of patterns and the conditions that hold, as far as the `unsolved` items reach, by trial
/// solutions, and expands the graph to suit. `unbound` are the items whose dependencies may be broken.
Settlement settle_layouts(Graph& graph, const Library& library, Ids unbound, Ids unsolved);

}  // namespace unmill::design
