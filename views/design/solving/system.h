#pragma once

#include "views/design/solving/equations.h"

namespace unmill::design {

struct Diagnosis {
    std::vector<Demand> conflict;     ///< Fixed demands that cannot all be met, though any fewer can.
    std::vector<Reference> freedoms;  ///< The variables and axes that nothing decides.
};

/// Solves the geometric and algebraic constraints of `members` together, from their states in `states`, and
/// leaves the result there. All fixed demands are met. Of the others, each is met unless firmer ones, or
/// equally firm ones of earlier members, rule that out.
/// `arrange` is given the demands in that order, and may add to them and change it.
Diagnosis solve_together(const Graph& graph, const std::vector<std::string>& members, States& states,
                         const std::function<void(std::vector<Demand>&)>& arrange = {});

}  // namespace unmill::design
