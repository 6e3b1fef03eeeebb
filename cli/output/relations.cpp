#include "cli/output/relations.h"

#include <fmt/core.h>

#include <map>

#include "cli/output/escape.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

using design::EntityState;
using design::FeatureRelation;
using design::RelationGraph;
using design::RelationState;
using Mode = RelationState::Mode;
using Scope = RelationState::Scope;

void write_entity(JsonWriter& json, const EntityState& entity) {
    json.field("name", entity.name);
    json.field("feature", entity.feature);
    json.field("form", entity.form);
    json.field("real", entity.is_real);
    json.values("point", entity.point);
    json.values("direction", entity.direction);
    json.values("radii", entity.radii);
    json.key("equations").array(entity.equations, [&](const design::Polynomial& equation) {
        json.array(equation, [&](double factor) { json.value(factor); });
    });
}

void write_relation(JsonWriter& json, const RelationState& relation) {
    const auto unless_empty = [](const std::string& text) {
        return text.empty() ? std::nullopt : std::optional(text);
    };
    json.field("key", unless_empty(relation.key));
    json.field("kind", unless_empty(relation.kind));
    json.values("entities", relation.entities);
    json.field("scope", name_of(relation.scope));
    json.field("mode", name_of(relation.mode));
    json.field("distance", relation.distance);
    json.field("angle", relation.angle);
    json.field("overruled", relation.is_overruled);
    json.field("holds", relation.holds);
}

/// Such as `parallel 6`. A measure that is not bound is in brackets.
std::string label_of(const RelationState& relation) {
    std::vector<std::string> measures;
    if (relation.distance) measures.push_back(decimal(*relation.distance));
    if (relation.angle) measures.push_back(decimal(*relation.angle) + "°");
    std::string kind = relation.kind.empty() ? "unrelated" : relation.kind;
    if (measures.empty()) return kind;
    return relation.mode == Mode::bound ? kind + " " + listed(measures)
                                        : fmt::format("{} ({})", kind, listed(measures));
}

std::string node(const std::string& name) { return '"' + dot_escaped(name) + '"'; }

std::string features_in_dot(const RelationGraph& graph) {
    std::string text;
    for (const std::string& feature : graph.features) text += fmt::format("  {};\n", node(feature));
    for (const FeatureRelation& arc : graph.feature_relations)
        text += fmt::format("  {} -> {} [label=\" {}\", dir={}];\n", node(arc.from), node(arc.to),
                            counted(arc.relations.size(), "relation"), arc.is_two_way ? "both" : "forward");
    return text;
}

std::string clusters_in_dot(const RelationGraph& graph) {
    std::map<std::string, std::string> clusters;
    for (const EntityState& entity : graph.entities)
        clusters[entity.feature] += fmt::format(
            "    {} [label={}{}];\n", node(entity.name), node(entity.name.substr(entity.feature.size() + 1)),
            entity.is_real ? "" : ", fillcolor=white, style=\"filled,rounded,dashed\"");
    std::string text;
    for (const auto& [feature, nodes] : clusters)
        text += fmt::format("  subgraph {} {{\n    label={}; color=gray60; style=rounded;\n{}  }}\n",
                            node("cluster " + feature), node(feature), nodes);
    return text;
}

/// A hyper relation is a node, with a line to each of its entities.
std::string relation_in_dot(const RelationState& relation, std::size_t place) {
    const char* colour = relation.scope != Scope::intrinsic ? "#1f5fa8"
                         : relation.key.empty()             ? "gray60"
                                                            : "black";
    const std::string style = fmt::format("color=\"{0}\", fontcolor=\"{0}\", style={1}, dir={2}", colour,
                                          relation.mode == Mode::bound     ? "solid"
                                          : relation.mode == Mode::derived ? "dashed"
                                                                           : "dotted",
                                          relation.scope == Scope::intrinsic ? "none"
                                          : relation.scope == Scope::one_way ? "forward"
                                                                             : "both");
    if (relation.entities.size() <= 2)
        return fmt::format("  {} -> {} [label={}, {}];\n", node(relation.entities.front()),
                           node(relation.entities.back()), node(label_of(relation)), style);
    std::string text =
        fmt::format("  {} [label={}, shape=diamond, fillcolor=white];\n", place, node(label_of(relation)));
    for (const std::string& entity : relation.entities)
        text += fmt::format("  {} -> {} [{}];\n", place, node(entity), style);
    return text;
}

}  // namespace

void write_relations(JsonWriter& json, const RelationGraph& graph, const std::vector<std::string>& faults) {
    json.objects("entities", graph.entities, [&](const EntityState& entity) { write_entity(json, entity); });
    json.objects("relations", graph.relations,
                 [&](const RelationState& relation) { write_relation(json, relation); });
    json.values("features", graph.features);
    json.objects("feature_relations", graph.feature_relations, [&](const FeatureRelation& arc) {
        json.values("features", std::array{arc.from, arc.to});
        json.field("two_way", arc.is_two_way);
        json.values("relations", arc.relations);
    });
    json.values("faults", faults);
}

void write_measurement(JsonWriter& json, const design::Measurement& measurement) {
    json.values("relations", measurement.relations);
    json.field("distance", measurement.distance);
    json.field("angle", measurement.angle);
    json.field("gap", measurement.gap);
}

std::string table_of(const RelationGraph& graph, bool by_features) {
    if (by_features) {
        TextTable table({{"From"}, {"To"}, {"Direction"}, {"Relations"}});
        for (const FeatureRelation& arc : graph.feature_relations) {
            std::vector<std::string> keys;
            for (const std::size_t place : arc.relations) keys.push_back(graph.relations[place].key);
            table.add_row({arc.from, arc.to, arc.is_two_way ? "two-way" : "one-way", listed(keys)});
        }
        return graph.feature_relations.empty() ? "" : table.text();
    }
    TextTable table({{"Key"}, {"Relation"}, {"Entities"}, {"Scope"}, {"Mode"}});
    for (const RelationState& relation : graph.relations)
        table.add_row({relation.key.empty() ? "-" : relation.key, label_of(relation),
                       listed(relation.entities, 3), std::string(name_of(relation.scope)),
                       std::string(relation.is_overruled ? "overruled" : name_of(relation.mode))});
    return graph.relations.empty() ? "" : table.text();
}

std::string graph_of(const std::string& title, const RelationGraph& graph, bool by_features) {
    constexpr const char* key =
        "\\nfilled: real    white: virtual    blue: extrinsic    grey: implied by the shape    dashed: "
        "derived    dotted: notifier";
    std::string text = fmt::format(
        "digraph relations {{\n  label=\"{}{}\"; labelloc=t; fontname=Helvetica; rankdir=LR; nodesep=0.2; "
        "ranksep=0.3;\n"
        "  node [shape=box, style=\"filled,rounded\", fillcolor=\"#cfe3f7\", fontname=Helvetica, "
        "fontsize=11, height=0.3];\n"
        "  edge [fontname=Helvetica, fontsize=9];\n",
        dot_escaped(title), by_features ? "" : key);
    if (by_features) return text + features_in_dot(graph) + "}\n";
    text += clusters_in_dot(graph);
    for (std::size_t i = 0; i < graph.relations.size(); ++i) text += relation_in_dot(graph.relations[i], i);
    return text + "}\n";
}

}  // namespace unmill::cli
