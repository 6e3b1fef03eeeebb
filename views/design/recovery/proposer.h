#pragma once

#include "views/design/relations/editing/edits.h"
#include "views/design/validity/neighbours.h"

namespace unmill::design {

/// What the proposers for each stage's violations share: the violation, and the hints so far.
class Proposer {
public:
    Proposer(Session& session, const Violation& violation, std::vector<Hint>& hints);

    void remove(const std::string& id);

protected:
    using Verb = Operation::Verb;

    std::string key(const std::string& name) const { return Reference{id_, name}.text(); }
    void add(std::string text, Operations operations) {
        hints_.push_back({std::move(text), std::move(operations)});
    }
    void set_number(const std::string& target, double value);
    /// Adds to a list of names in an item's entry.
    Operation extension(const std::string& id, const std::string& list,
                        const std::vector<std::string>& more) const;

    bool is_cause(const std::string& id) const;
    /// The faces of the causes come first.
    std::vector<Seat> seats_of(const std::string& face) const;
    void reattach(const std::string& face, bool only_to_causes);

    Session& session_;
    const Graph& graph_;
    const Violation& violation_;
    const std::string& id_;
    const Item item_;  ///< A copy, since trials replace the graph's.
    const Definition& definition_;

private:
    std::vector<Hint>& hints_;
};

// Each adds to the proposer's hints.

/// For a violation of a dependency, a constraint or a dimension.
void propose_for_constraints(const Proposer& proposer);
void propose_for_interaction(const Proposer& proposer);
/// Says that an interaction is meant.
void propose_acceptance(const Proposer& proposer);

}  // namespace unmill::design
