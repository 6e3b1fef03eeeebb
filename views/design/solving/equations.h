#pragma once

#include "views/design/solving/evaluator.h"

namespace unmill::design {

/// The equations that one key of an entry, or one constraint of a class, stands for.
struct Demand {
    Reference key;
    std::string words;  ///< For messages.
    Firmness firmness = Firmness::fixed;
    /// Appends their errors, which are zero where they hold.
    std::function<void(const Evaluator&, std::vector<Dual>&)> errors;
};

/// What an item demands. `start` is the state whose axes it keeps, as far as it keeps any.
std::vector<Demand> demands_of(const Graph& graph, const std::string& id, const State& start);

/// The keys of an item that model constraints overrule.
std::vector<std::string> overruled_keys(const Graph& graph, const std::string& id);

/// Where the solver starts from: the stored values, and the axes that the item's relations ask for. It
/// depends on the entry and on the item's parents, and never on what the item was before. `reversed` turns
/// round all attachments but the first. The item's state in `states` is overwritten.
void set_start(const Graph& graph, const std::string& id, bool reversed, States& states);

/// Turns axes about the direction of `turn`, by its length in radians.
void rotate(std::array<Triple, 3>& axes, const Triple& turn);

}  // namespace unmill::design
