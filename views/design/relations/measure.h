#pragma once

#include "views/design/relations/errors.h"

namespace unmill::design {

/// Whether it is met, for the values that the evaluator gives.
bool holds(const Evaluator& evaluator, const Relation& relation);

/// The spatial relations that hold between two entities, the strongest first. They have no measures.
std::vector<Relation> relations_between(const Evaluator& evaluator, const Reference& subject,
                                        const Reference& target);

Measurement measure(const Evaluator& evaluator, const Reference& subject, const Reference& target);

/// What a notifier's variables should be.
std::vector<Dual> reading_of(const Evaluator& evaluator, const Relation& notifier);

/// For the notifiers whose states in the graph are about to give way to others in `states`.
std::vector<Notice> notices_of(const Graph& graph, const States& states);

/// The entity that a user names. Throws Refusal, with the nearest known name.
Reference entity_named(const Graph& graph, const std::string& name);

/// Refuses a model whose constraints are not all solved, since its entities then have no places.
void check_solved(const Outcome& outcome);
bool is_solved(const Outcome& outcome);

}  // namespace unmill::design
