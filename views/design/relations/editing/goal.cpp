#include "views/design/relations/editing/goal.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "views/design/format/precision.h"
#include "views/design/relations/measure.h"

namespace unmill::design {
namespace {

using Form = Entity::Form;

/// Which of the things that say where an entity is a demand is about.
struct Aspects {
    bool place = true, radii = true;
};

void add_misses(const Figure& now, const Figure& wanted, Aspects aspects, std::vector<Dual>& errors) {
    const DualTriple apart = now.point - wanted.point;
    if (aspects.place) {
        for (const DualTriple& square : wanted.squares)
            if (!now.is_point()) errors.push_back(lever * dot(square, now.direction));
        // A plane may slide in itself, and so may an axis.
        const bool has_centre = now.is_point() || (has_radii(now.form) && now.form != Form::cylinder);
        for (std::size_t i = 0; i < 3; ++i)
            if (has_centre || now.is_flat == (i == 2)) errors.push_back(dot(apart, wanted.axis(i)));
    }
    for (std::size_t i = 0; aspects.radii && i < now.radii.size(); ++i)
        errors.push_back(now.radii[i] - wanted.radii[i]);
}

Demand demand_for(const Reference& entity, std::string words, const Figure& wanted, Aspects aspects) {
    return {entity, std::move(words), Firmness::fixed,
            [=](const Evaluator& evaluator, std::vector<Dual>& errors) {
                add_misses(figure_of(evaluator, entity), wanted, aspects, errors);
            }};
}

double finite_number(const Value& value) {
    const Binder no_names = [](const std::string& /*name*/, const Value& where) -> Reference {
        where.refuse("a move takes a distance, a vector [x, y, z] or a { table }, and no names");
    };
    const double number = *read_expression(value, no_names).constant();
    if (!std::isfinite(number)) value.refuse("a move needs finite numbers");
    return number;
}

}  // namespace

Goal::Goal(const Graph& graph, const Operation& move)
    : entity(entity_named(graph, move.target)), figure_(figure_of(Evaluator(graph), entity)) {
    const Value value = typed_value(move.value, move.target);
    if (figure_.form == Form::space_curve) value.refuse("a space curve moves only with its surfaces");
    figure_.outward = sense_of(Evaluator(graph), entity);
    if (value.type != Value::Type::table) {
        read_shift(value);
        return;
    }
    allow_only(value, {"by", "turn", "about", "alone", "keep"});
    if (value.find("turn") != nullptr || value.find("about") != nullptr) read_turn(graph, value);
    if (value.find("by") != nullptr || value.find("turn") == nullptr) read_shift(value.at("by"));
    if (const Value* alone = value.find("alone")) is_alone = alone->as_boolean();
    for (const Value* name : one_or_many(value.find("keep")))
        kept.push_back(entity_named(graph, name->as_string()));
}

void Goal::read_turn(const Graph& graph, const Value& table) {
    const Value& about = table.at("about");
    Triple direction{};
    if (about.type == Value::Type::table) {
        allow_only(about, {"point", "direction"});
        if (about.at("point").as_array().size() != 3) about.refuse("point needs 3 numbers");
        std::ranges::transform(about.at("point").items, pivot_.begin(), finite_number);
        direction = read_direction(about.at("direction"));
    } else {
        const Figure axis = figure_of(Evaluator(graph), entity_named(graph, about.as_string()));
        if (!axis.is_axis()) about.refuse(about.string + " has no axis to turn about");
        pivot_ = values_of(axis.point);
        direction = values_of(axis.direction);
    }
    const double angle = finite_number(table.at("turn")) * std::numbers::pi / 180;
    std::ranges::transform(direction, turn_.begin(), [&](double part) { return angle * part; });
    figure_.point = constant(turned_point(values_of(figure_.point)));
    for (DualTriple* axis : {&figure_.direction, &figure_.squares.front(), &figure_.squares.back()})
        *axis = constant(turned(values_of(*axis)));
}

void Goal::read_shift(const Value& by) {
    if (by.type == Value::Type::array) {
        if (by.items.size() != 3) by.refuse("a vector needs 3 numbers");
        for (std::size_t i = 0; i < 3; ++i) figure_.point[i].value += finite_number(by.items[i]);
        return;
    }
    const double distance = figure_.outward * finite_number(by);
    changes_radius_ = !figure_.radii.empty();
    if (!changes_radius_ && !figure_.is_flat)
        by.refuse("it has no normal or radius to move along; give a vector [x, y, z]");
    for (Dual& radius : figure_.radii) radius.value += distance;
    for (std::size_t i = 0; i < 3 && !changes_radius_; ++i)
        figure_.point[i].value += distance * figure_.direction[i].value;
}

Demand Goal::demand() const {
    return demand_for(entity, "", figure_, {!changes_radius_ || turns(), changes_radius_});
}

Demand Goal::preference() const { return demand_for(entity, "", figure_, {}); }

bool Goal::is_reached(const Graph& graph) const {
    std::vector<Dual> errors;
    if (graph.find(entity.item) == nullptr) return false;
    demand().errors(Evaluator(graph), errors);
    return std::ranges::all_of(errors, [](const Dual& error) { return std::abs(error.value) <= slack; });
}

Triple Goal::turned(const Triple& direction) const {
    std::array<Triple, 3> carried{direction};
    rotate(carried, turn_);
    return carried.front();
}

Triple Goal::turned_point(const Triple& point) const {
    const Triple arm = turned({point[0] - pivot_[0], point[1] - pivot_[1], point[2] - pivot_[2]});
    return {pivot_[0] + arm[0], pivot_[1] + arm[1], pivot_[2] + arm[2]};
}

void Goal::turn(State& state) const {
    const auto origin = state.values.end() - 3;
    std::ranges::copy(turned_point({origin[0], origin[1], origin[2]}), origin);
    rotate(state.axes, turn_);
}

Demand staying(const Graph& graph, const Reference& entity) {
    return demand_for(entity, fmt::format("keeping {}", entity.text()), figure_of(Evaluator(graph), entity),
                      {});
}

}  // namespace unmill::design
