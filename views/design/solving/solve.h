#pragma once

#include "views/design/solving/evaluator.h"

namespace unmill::design {

struct Solution {
    States states;  ///< Of the items whose equations were solved.
    Ids changed;    ///< Those of them whose values, pose or shape are not what they were.
    Ids unsolved;   ///< The items at fault, and all that wait for them.
    std::vector<Violation> violations;
};

/// Solves the `dirty` items, and what their changes reach, and checks their dimension constraints. A feature
/// follows what it depends on and never moves that, unless a model constraint ties the two.
/// The graph must have passed `check_dependencies`.
Solution solve(const Graph& graph, const Ids& dirty);

/// The dimension constraints and inequalities that an item breaks, with values to try as hints; and the
/// relations whose equations it meets the wrong way.
std::vector<Violation> check_dimensions(const Graph& graph, const Evaluator& evaluator,
                                        const std::string& id);

bool same_state(const State& a, const State& b);
/// Takes the roundoff out of a state that has been solved.
void tidy(const Definition& definition, State& state);

/// Without the last digits, which are roundoff: 0.3 for 0.30000000000000004.
double tidied(double value);

}  // namespace unmill::design
