#include "views/design/relations/implied.h"

#include <algorithm>
#include <cmath>

#include "views/design/format/precision.h"
#include "views/design/solving/solve.h"

namespace unmill::design {
namespace {

using Mode = RelationState::Mode;

/// The feature's own parameters that a formula has.
Ids parameters_in(const Expression& formula) {
    Ids names;
    formula.evaluate([&](const Reference& each) {
        if (each.item.empty()) names.insert(each.name);
        return Dual();
    });
    return names;
}

RelationState sized_by(const Definition& feature, const Ids& parameters, RelationState relation) {
    if (parameters.size() == 1) relation.key = Reference{feature.id, *parameters.begin()}.text();
    for (const std::string& name : parameters)
        if (feature.copy || !feature.variables[*feature.place_of(name)].given) relation.mode = Mode::derived;
    return relation;
}

/// Each size is changed by a different share, so that what holds only by chance no longer does.
States with_other_sizes(const Graph& graph, const Definition& feature) {
    State state = graph[feature.id].state;
    for (std::size_t i = 0; i < feature.type->parameters.size(); ++i)
        state.values[i] = 0.99 * state.values[i] + 0.01 * std::sqrt(static_cast<double>(i + 2));
    return {{feature.id, state}};
}

/// A profile may have hundreds of walls, so each entity is tried only against the first few and its
/// neighbours by name.
bool is_worth_trying(std::size_t first, std::size_t second) {
    constexpr std::size_t few = 8;
    return first < few || second - first < few;
}

}  // namespace

std::vector<std::string> present_entities(const Evaluator& evaluator, const Definition& feature) {
    std::vector<std::string> names;
    for (const auto& [name, entity] : feature.shape->entities)
        if (!entity.radius || std::abs(evaluator.value(feature.id, *entity.radius).value) > slack)
            names.push_back(name);
    return names;
}

std::vector<RelationState> sized_relations(const Evaluator& evaluator, const Definition& feature) {
    std::vector<RelationState> relations;
    const auto name = [&](const std::string& entity) { return Reference{feature.id, entity}.text(); };
    for (const Parameter& parameter : feature.type->parameters) {
        if (parameter.between.empty()) continue;
        const bool is_flat = feature.shape->entities.at(parameter.between[0]).kind == Entity::Kind::plane;
        RelationState relation{"",
                               is_flat ? "parallel" : "concentric",
                               {name(parameter.between[0]), name(parameter.between[1])}};
        relation.distance = evaluator.variable(feature.id, *feature.place_of(parameter.name)).value;
        relations.push_back(sized_by(feature, {parameter.name}, relation));
    }
    for (const std::string& key : present_entities(evaluator, feature)) {
        const Entity& entity = feature.shape->entities.at(key);
        std::vector<Expression> radii = entity.algebra ? entity.algebra->radii : std::vector<Expression>();
        if (entity.radius) radii.push_back(*entity.radius);
        radii.erase(std::unique(radii.begin(), radii.end()), radii.end());
        for (const Expression& radius : radii) {
            RelationState relation{"", "radius", {name(key)}};
            relation.distance = tidied(evaluator.value(feature.id, radius).value);
            relations.push_back(sized_by(feature, parameters_in(radius), relation));
        }
    }
    return relations;
}

std::vector<Relation> implied_relations(const Graph& graph, const Definition& feature) {
    const States others = with_other_sizes(graph, feature);
    const Evaluator now(graph), otherwise(graph, &others);
    const std::vector<std::string> names = present_entities(now, feature);
    std::vector<Relation> found;
    for (std::size_t second = 0; second < names.size(); ++second) {
        for (std::size_t first = 0; first < second; ++first) {
            if (!is_worth_trying(first, second)) continue;
            const std::vector<Relation> relations =
                relations_between(now, {feature.id, names[second]}, {feature.id, names[first]});
            const auto lasting =
                std::ranges::find_if(relations, [&](const Relation& each) { return holds(otherwise, each); });
            if (lasting != relations.end()) found.push_back(*lasting);
        }
    }
    std::ranges::stable_sort(found, {}, &Relation::kind);

    std::map<std::string, std::string> leaders;
    const auto leader_of = [&](std::string name) {
        while (leaders.contains(name)) name = leaders[name];
        return name;
    };
    const auto join = [&](const std::string& a, const std::string& b) {
        return leader_of(a) != leader_of(b) && leaders.emplace(leader_of(a), leader_of(b)).second;
    };
    for (const Parameter& parameter : feature.type->parameters)
        if (!parameter.between.empty()) join(parameter.between[0], parameter.between[1]);
    std::vector<Relation> joining;
    for (const Relation& relation : found)
        if (join(relation.subject.name, relation.target.name)) joining.push_back(relation);
    return joining;
}

}  // namespace unmill::design
