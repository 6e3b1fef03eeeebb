#pragma once

#include "cli/output/json.h"
#include "views/design/relations/relation_graph.h"

namespace unmill::cli {

// These two write the fields of an object.
void write_relations(JsonWriter& json, const design::RelationGraph& graph,
                     const std::vector<std::string>& faults);
void write_measurement(JsonWriter& json, const design::Measurement& measurement);

/// A table of the relations between entities, or else of those between features.
std::string table_of(const design::RelationGraph& graph, bool by_features);
/// The same for Graphviz.
std::string graph_of(const std::string& title, const design::RelationGraph& graph, bool by_features);

}  // namespace unmill::cli
