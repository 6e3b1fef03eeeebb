#include "views/design/hierarchy/advice.h"

#include <fmt/core.h>

#include <algorithm>

#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/recovery/hints.h"
#include "views/design/solving/solve.h"

namespace unmill::design {
namespace {

using Verb = Operation::Verb;

Hint setting(const std::string& target, double value) {
    return {fmt::format("set {} to {}", target, in_words(value)), {{Verb::set, target, written(value)}}};
}

/// A pattern may stop short of the copy, and a copy with a pose of its own may go.
std::vector<Hint> fewer_copies(const Motion& motion) {
    if (motion.placement)
        return {
            {fmt::format("take that instance of {} away", motion.master),
             {{Verb::unset, motion.repetition->placements.size() == 1
                                ? motion.master + ".instances"
                                : fmt::format("{}.instances.{}", motion.master, *motion.placement + 1)}}}};
    std::vector<Hint> hints;
    for (std::size_t i = 0; i < motion.steps.size(); ++i)
        if (const std::string& count = motion.repetition->repeats[i].count;
            motion.steps[i] > 0 && !count.empty())
            hints.push_back(setting(motion.master + "." + count, static_cast<double>(motion.steps[i])));
    return hints;
}

/// The same violation, had the copy's original suffered it.
Violation passed_back(const Violation& violation, const std::string& original) {
    Violation passed{violation.kind, original, violation.message, violation.causes};
    for (const std::string& effect : violation.effects)
        if (const Reference name = Reference::from(effect); name.item == violation.feature)
            passed.effects.push_back(Reference{original, name.name}.text());
    return passed;
}

/// A member answers only to the values that its feature is given.
std::vector<Hint> other_values(const Item& feature) {
    std::vector<Hint> hints;
    const Definition& definition = *feature.definition;
    for (const double share : {0.5, 2.0, 0.1})
        for (std::size_t i = 0; i < definition.type->parameters.size(); ++i)
            if (const Variable& variable = definition.variables[i]; variable.stored().value_or(0) != 0)
                hints.push_back(
                    setting(definition.id + "." + variable.name, tidied(share * *variable.stored())));
    return hints;
}

Hint allowance(const Item& feature, ViolationKind kind) {
    std::vector<std::string> kinds;
    for (const Value* name : one_or_many(feature.entry.find("allow"))) kinds.push_back(name->string);
    kinds.emplace_back(name_of(kind));
    const std::string& id = feature.definition->id;
    return {fmt::format("accept it, by allowing {} the interaction {}", id, name_of(kind)),
            {{Verb::set, id + ".allow", written(kinds)}}};
}

}  // namespace

std::vector<Hint> proposals_for_derived(Session& session, const Violation& violation) {
    const Graph& graph = session.graph();
    const std::string id = outermost(violation.feature);
    if (const std::shared_ptr<const Copy> copy = graph.definition(violation.feature).copy) {
        std::vector<Hint> hints = fewer_copies(copy->motion);
        if (violation.kind >= ViolationKind::splitting)
            std::ranges::move(proposals_for(session, passed_back(violation, copy->original->id)),
                              std::back_inserter(hints));
        return hints;
    }
    std::vector<Hint> hints = violation.hints;
    // Those that keep the class as it is come first.
    const auto keeps_class = [](const Hint& hint) {
        return std::ranges::none_of(hint.operations,
                                    [](const Operation& each) { return is_derived(each.target); });
    };
    const auto rest = std::stable_partition(hints.begin(), hints.end(), keeps_class);
    constexpr std::size_t most_values = 12;  // which leaves trials for what follows
    std::vector<Hint> values = other_values(graph[id]);
    values.resize(std::min(values.size(), most_values));
    hints.insert(rest, values.begin(), values.end());
    if (violation.kind >= ViolationKind::splitting) hints.push_back(allowance(graph[id], violation.kind));
    hints.push_back({"remove " + id, removal_of(graph, {id})});
    return hints;
}

}  // namespace unmill::design
