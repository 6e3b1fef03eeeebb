#pragma once

#include "views/design/relations/measure.h"

namespace unmill::design {

/// Its entities, but for round faces that have no radius and so are not there, as at a sharp corner.
std::vector<std::string> present_entities(const Evaluator& evaluator, const Definition& feature);

/// The relations that a feature's parameters measure: each `between`, and each radius.
std::vector<RelationState> sized_relations(const Evaluator& evaluator, const Definition& feature);

/// Relations that its shape has whatever its sizes: the strongest that join up all its entities, with those
/// that its parameters join already. They have only their kinds and the names of their entities.
std::vector<Relation> implied_relations(const Graph& graph, const Definition& feature);

}  // namespace unmill::design
