#pragma once

#include "views/design/solving/equations.h"

// A member's stored pose is in the frame of its compound, and a copy is where its motion puts its original.
// The states of both are in the model's coordinates, as all states are.

namespace unmill::design {

struct Pose {
    DualTriple origin = {};
    std::array<DualTriple, 3> axes{{{{{1}, {0}, {0}}}, {{{0}, {1}, {0}}}, {{{0}, {0}, {1}}}}};
};

/// Where a copy's motion takes the model's origin and axes.
Pose motion_of(const Evaluator& evaluator, const Copy& copy);

/// The axes that a feature's stored ones refer to.
std::array<Triple, 3> frame_axes(const Evaluator& evaluator, const Definition& feature);

/// With the pose that the feature would store: its axes and its last three values are those in its frame.
State state_in_frame(const Graph& graph, const std::string& id, State state);

/// Moves the start of a member or copy, which has been chosen within its frame, to where that frame is.
void start_in_frame(const Evaluator& evaluator, const Definition& feature, State& state);

/// Makes the demands of a member or copy hold in its frame. The evaluator has the states at the start.
void follow_frame(const Evaluator& evaluator, const Definition& feature, std::vector<Demand>& demands);

}  // namespace unmill::design
