#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "views/design/relations/errors.h"
#include "views/design/solving/equations.h"
#include "views/design/solving/solve.h"

namespace unmill::design {
namespace {

/// Values of one variable that may meet a condition: where its sides are equal, and whole numbers beyond.
std::vector<double> values_to_try(const Condition& condition, const Expression::Lookup& lookup,
                                  const Reference& variable) {
    const Dual excess = (condition.left - condition.right).evaluate([&](const Reference& each) {
        Dual value = lookup(each);
        if (each == variable) value.slopes = {{0, 1}};
        return value;
    });
    if (excess.slopes.empty()) return {};
    const double rate = excess.slopes.front().rate,
                 limit = tidied(lookup(variable).value - excess.value / rate);
    if (!std::isfinite(limit)) return {};
    using enum Condition::Comparison;
    const bool upwards = (condition.comparison == greater || condition.comparison == at_least) == (rate > 0);
    const double whole = upwards ? std::floor(limit) + 1 : std::ceil(limit) - 1;
    return {limit, whole, (limit + whole) / 2};
}

Violation breach_of(const Condition& condition, const Definition& owner, const Expression::Lookup& lookup) {
    std::vector<Reference> variables;
    condition.holds([&](const Reference& each) {
        if (std::ranges::find(variables, each) == variables.end()) variables.push_back(each);
        return lookup(each);
    });
    Violation violation{ViolationKind::dimension, owner.id, ""};
    std::vector<std::string> words;
    for (const Reference& variable : variables) {
        const std::string name =
            Reference{variable.item.empty() ? owner.id : variable.item, variable.name}.text();
        violation.effects.push_back(name);
        words.push_back(fmt::format("{} is {}", name, in_words(lookup(variable).value)));
        if (!variable.item.empty() &&
            std::ranges::find(violation.causes, variable.item) == violation.causes.end())
            violation.causes.push_back(variable.item);
        for (const double value : values_to_try(condition, lookup, variable))
            violation.hints.push_back({fmt::format("set {} to {}", name, in_words(value)),
                                       {{Operation::Verb::set, name, written(value)}}});
    }
    const std::string rule = owner.type ? "the class " + owner.type->name : "the constraint " + owner.id;
    violation.message = fmt::format("{}{} requires {}", words.empty() ? "" : in_words(words) + ", but ", rule,
                                    condition.text);
    return violation;
}

std::optional<Violation> breach_of(const Relation& relation, const std::string& id,
                                   const Evaluator& evaluator) {
    if (relation.kind != Relation::Kind::coincident && relation.kind != Relation::Kind::intersecting)
        return std::nullopt;
    const std::string flaw =
        flaw_in(relation, figure_of(evaluator, relation.subject), figure_of(evaluator, relation.target));
    const auto covers = [&](const std::string& key) { return is_under(relation.key, key); };
    if (flaw.empty() || std::ranges::any_of(overruled_keys(evaluator.graph(), id), covers))
        return std::nullopt;
    Violation violation{ViolationKind::overconstrained, id, flaw, {}, {Reference{id, relation.key}.text()}};
    if (relation.target.item != id) violation.causes = {relation.target.item};
    return violation;
}

}  // namespace

std::vector<Violation> check_dimensions(const Graph& graph, const Evaluator& evaluator,
                                        const std::string& id) {
    const Definition& definition = graph.definition(id);
    const Expression::Lookup lookup = evaluator.lookup(id);
    std::vector<Violation> violations;
    if (definition.type) {
        for (const Parameter& parameter : definition.type->parameters) {
            const auto broken = std::ranges::find_if(
                parameter.limits, [&](const auto& limit) { return !limit.second.holds(lookup); });
            if (broken != parameter.limits.end())
                violations.push_back(breach_of(broken->second, definition, lookup));
        }
    }
    if (!violations.empty()) return violations;  // What follows from a size out of range is no news.
    for (const Condition& condition : definition.conditions)
        if (!condition.is_equation() && !condition.holds(lookup))
            violations.push_back(breach_of(condition, definition, lookup));
    for (const auto* relations : {&definition.relations, &definition.intrinsic_relations})
        for (const Relation& relation : *relations)
            if (std::optional<Violation> flaw = breach_of(relation, id, evaluator))
                violations.push_back(*flaw);
    return violations;
}

}  // namespace unmill::design
