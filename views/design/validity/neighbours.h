#pragma once

#include "views/design/graph/graph.h"

namespace unmill::design {

class CellularModel;

/// A face that a flat face of a feature could be attached to.
struct Seat {
    Reference face;
    double offset = 0;  ///< How far the feature's face would move outwards.
};

/// Among the features near to it that do not depend on it, and nearest first. A face that only closes a
/// volume is none.
std::vector<Seat> seats_for(const Graph& graph, const CellularModel& model, const Reference& face);

}  // namespace unmill::design
