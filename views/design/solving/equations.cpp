#include "views/design/solving/equations.h"

#include <fmt/core.h>

#include <algorithm>

#include "views/design/relations/measure.h"

namespace unmill::design {
namespace {

class Demander {
public:
    Demander(const Graph& graph, const std::string& id)
        : item_(graph[id]), definition_(*item_.definition), overruled_(overruled_keys(graph, id)) {}

    std::vector<Demand> run(const State& start) {
        for (const Relation& relation : definition_.relations) add(relation);
        for (const Relation& relation : definition_.intrinsic_relations) add(relation);
        for (const Condition& condition : definition_.conditions)
            if (condition.is_equation()) add(condition);
        if (definition_.has_pose()) keep_axes(start);
        for (std::size_t i = 0; i < definition_.variables.size(); ++i)
            if (definition_.variables[i].given) add(definition_.variables[i], i);
        return std::move(demands_);
    }

private:
    bool is_overruled(const std::string& key) const {
        return std::ranges::any_of(overruled_, [&](const std::string& each) { return is_under(key, each); });
    }

    /// Whether an operation has just set this very number. A whole origin only says where to be near.
    bool is_stated(const Variable& variable) const {
        return variable.is_written && variable.stored() &&
               std::ranges::any_of(item_.stated_keys, [&](const std::string& key) {
                   return variable.firmness == Firmness::pose ? key == variable.name
                                                              : is_under(variable.name, key);
               });
    }

    std::string words_for(const std::string& key) const {
        if (definition_.role == Role::constraint) return "the constraint " + definition_.id;
        const Value* value = find_path(item_.entry, key);
        return Reference{definition_.id, key}.text() + (value != nullptr ? " = " + written(*value) : "");
    }

    void add(const Relation& relation) {
        const bool has_new_measure =
            std::ranges::any_of(definition_.variables, [&](const Variable& variable) {
                return is_under(variable.name, relation.key) && is_stated(variable);
            });
        demands_.push_back(
            {{definition_.id, relation.key},
             words_for(relation.key),
             is_overruled(relation.key) && !has_new_measure ? Firmness::overruled : Firmness::fixed,
             [&relation, &id = definition_.id](const Evaluator& evaluator, std::vector<Dual>& errors) {
                 if (relation.kind != Relation::Kind::watch)
                     return add_errors(relation, figure_of(evaluator, relation.subject),
                                       figure_of(evaluator, relation.target), evaluator.lookup(id), errors);
                 std::size_t place = 0;
                 for (const Dual& value : reading_of(evaluator, relation))
                     errors.push_back(evaluator.variable(id, place++) - value);
             }});
    }

    void add(const Condition& condition) {
        const std::string& id = definition_.id;
        const bool is_own = !condition.key.empty() && find_path(item_.entry, condition.key) != nullptr;
        const std::string words = is_own ? words_for(condition.key)
                                  : definition_.type
                                      ? fmt::format("{}, which the class of {} requires", condition.text, id)
                                      : fmt::format("{} ({})", words_for(""), condition.text);
        demands_.push_back({{id, is_own             ? condition.key
                                 : definition_.type ? "class"
                                                    : ""},
                            words,
                            Firmness::fixed,
                            [&condition, &id](const Evaluator& evaluator, std::vector<Dual>& errors) {
                                errors.push_back(evaluator.value(id, condition.left - condition.right));
                            }});
    }

    Firmness firmness_of(const Variable& variable) const {
        if (is_stated(variable)) return Firmness::fixed;
        if (is_overruled(variable.name))
            return variable.stored() ? Firmness::overruled_value : Firmness::overruled;
        const bool is_firm =
            item_.is_all_stated && variable.is_written && variable.firmness != Firmness::pose;
        return is_firm || !variable.stored() ? Firmness::fixed : variable.firmness;
    }

    void add(const Variable& variable, std::size_t place) {
        const std::string& id = definition_.id;
        demands_.push_back({{id, variable.name},
                            words_for(variable.name),
                            firmness_of(variable),
                            [&variable, &id, place](const Evaluator& evaluator, std::vector<Dual>& errors) {
                                errors.push_back(evaluator.variable(id, place) -
                                                 evaluator.value(id, *variable.given));
                            }});
    }

    /// A round shape needs no x axis, so it keeps whichever it starts with.
    void keep_axes(const State& start) {
        const auto keep = [&](const char* key, std::size_t axis, std::size_t square) {
            const Triple& kept = start.axes[square];
            demands_.push_back(
                {{definition_.id, key},
                 words_for(key),
                 Firmness::pose,
                 [&id = definition_.id, axis, kept](const Evaluator& evaluator, std::vector<Dual>& errors) {
                     errors.push_back(lever * dot(evaluator.axes_of(id)[axis], constant(kept)));
                 }});
        };
        if (definition_.axes) {
            keep("z_axis", 2, 0);
            keep("z_axis", 2, 1);
        }
        if (definition_.axes || definition_.shape->is_round) keep("x_axis", 0, 1);
    }

    const Item& item_;
    const Definition& definition_;
    std::vector<std::string> overruled_;
    std::vector<Demand> demands_;
};

}  // namespace

std::vector<Demand> demands_of(const Graph& graph, const std::string& id, const State& start) {
    return Demander(graph, id).run(start);
}

std::vector<std::string> overruled_keys(const Graph& graph, const std::string& id) {
    std::vector<std::string> keys;
    for (const std::string& user : graph.users_of(id))
        for (const Reference& key : graph.definition(user).overrules)
            if (key.item == id) keys.push_back(key.name);
    return keys;
}

}  // namespace unmill::design
