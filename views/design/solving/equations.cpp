#include "views/design/solving/equations.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace unmill::design {
namespace {

using Kind = Relation::Kind;

/// Two unit vectors square to `direction` and to each other, which turn with the feature.
std::array<DualTriple, 2> squares_to(const DualTriple& direction, const std::array<DualTriple, 3>& axes) {
    const auto along = [&](const DualTriple& axis) {
        return std::abs(dot(values_of(axis), values_of(direction)));
    };
    const DualTriple first = normalised(cross(direction, *std::ranges::min_element(axes, {}, along)));
    return {first, cross(direction, first)};
}

void relation_errors(const Relation& relation, const Evaluator& evaluator, std::vector<Dual>& errors) {
    const Placed subject = evaluator.place(relation.subject), target = evaluator.place(relation.target);
    const auto squares = squares_to(subject.direction, evaluator.axes_of(relation.subject.item));
    if (const auto cosine = cosine_of(relation, subject.is_flat != target.is_flat)) {
        errors.push_back(lever * (target.outward * dot(subject.direction, target.direction) -
                                  evaluator.value("", *cosine)));
    } else {
        for (const DualTriple& square : squares) errors.push_back(lever * dot(square, target.direction));
    }
    if (relation.kind == Kind::perpendicular || relation.kind == Kind::intersecting) return;
    if (relation.kind == Kind::parallel && !relation.measure) return;

    const Dual distance = evaluator.value("", relation.measure.value_or(0));
    const DualTriple apart = subject.point - target.point;
    if (target.is_flat) return errors.push_back(target.outward * dot(apart, target.direction) + distance);
    if (subject.is_flat) return errors.push_back(dot(apart, subject.direction) - distance);
    const Dual first = dot(apart, squares[0]), second = dot(apart, squares[1]);
    if (!relation.measure) {
        errors.insert(errors.end(), {first, second});
        return;
    }
    const double length = std::hypot(first.value, second.value);
    errors.push_back(
        (length > 0 ? chain(length, first, first.value / length, second, second.value / length) : first) -
        distance);
}

class Demander {
public:
    Demander(const Graph& graph, const std::string& id)
        : graph_(graph), item_(graph[id]), definition_(*item_.definition) {
        for (const std::string& user : graph.users_of(id))
            for (const Reference& key : graph.definition(user).overrules)
                if (key.item == id) overruled_.push_back(key.name);
    }

    std::vector<Demand> run(const State& start) {
        for (const Relation& relation : definition_.relations) add(relation);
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

    const std::optional<Expression>& radius_of(const Reference& entity) const {
        return graph_.definition(entity.item).shape->entities.at(entity.name).radius;
    }

    /// Attached cylinders are one surface, so they share their radius as well as their axis.
    void add(const Relation& relation) {
        const std::optional<Expression>&own = radius_of(relation.subject),
              &other = radius_of(relation.target);
        const bool has_new_measure =
            std::ranges::any_of(definition_.variables, [&](const Variable& variable) {
                return is_under(variable.name, relation.key) && is_stated(variable);
            });
        demands_.push_back(
            {{definition_.id, relation.key},
             words_for(relation.key),
             is_overruled(relation.key) && !has_new_measure ? Firmness::overruled : Firmness::fixed,
             [&relation, &own, &other](const Evaluator& evaluator, std::vector<Dual>& errors) {
                 relation_errors(relation, evaluator, errors);
                 if (relation.kind == Kind::attach && own && other)
                     errors.push_back(evaluator.value(relation.subject.item, *own) -
                                      evaluator.value(relation.target.item, *other));
             }});
    }

    void add(const Condition& condition) {
        const std::string& id = definition_.id;
        const std::string words = definition_.type
                                      ? fmt::format("{}, which the class of {} requires", condition.text, id)
                                      : fmt::format("{} ({})", words_for(""), condition.text);
        demands_.push_back({{id, definition_.type ? "class" : ""},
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
                     errors.push_back(lever *
                                      dot(evaluator.axes_of(id)[axis], {{{kept[0]}, {kept[1]}, {kept[2]}}}));
                 }});
        };
        if (definition_.axes) {
            keep("z_axis", 2, 0);
            keep("z_axis", 2, 1);
        }
        if (definition_.axes || definition_.shape->is_round) keep("x_axis", 0, 1);
    }

    const Graph& graph_;
    const Item& item_;
    const Definition& definition_;
    std::vector<std::string> overruled_;
    std::vector<Demand> demands_;
};

}  // namespace

std::vector<Demand> demands_of(const Graph& graph, const std::string& id, const State& start) {
    return Demander(graph, id).run(start);
}

std::optional<Expression> cosine_of(const Relation& relation, bool one_is_flat) {
    if (relation.kind == Kind::intersecting)
        return Expression(one_is_flat ? "sin" : "cos", {*relation.measure});
    if ((relation.kind == Kind::perpendicular) == one_is_flat) return std::nullopt;
    return Expression(0);
}

}  // namespace unmill::design
