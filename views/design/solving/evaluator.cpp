#include "views/design/solving/evaluator.h"

#include <cmath>

namespace unmill::design {

Dual dot(const DualTriple& a, const DualTriple& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

DualTriple cross(const DualTriple& a, const DualTriple& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

DualTriple operator-(const DualTriple& a, const DualTriple& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

DualTriple normalised(const DualTriple& a) {
    const Dual square = dot(a, a);
    const double length = std::sqrt(square.value);
    const Dual norm = chain(length, square, 0.5 / length);
    return {a[0] / norm, a[1] / norm, a[2] / norm};
}

Triple values_of(const DualTriple& a) { return {a[0].value, a[1].value, a[2].value}; }

const State& Evaluator::state_of(const std::string& id) const {
    if (fresh_ != nullptr)
        if (const auto found = fresh_->find(id); found != fresh_->end()) return found->second;
    return graph_[id].state;
}

std::optional<std::size_t> Evaluator::column_of(const std::string& id) const {
    if (columns_ == nullptr) return std::nullopt;
    const auto found = columns_->find(id);
    return found == columns_->end() ? std::nullopt : std::optional(found->second);
}

Dual Evaluator::variable(const std::string& id, std::size_t place) const {
    Dual result{state_of(id).values[place]};
    if (const auto column = column_of(id)) result.slopes.push_back({*column + place, 1});
    return result;
}

Expression::Lookup Evaluator::lookup(const std::string& scope) const {
    return [this, scope](const Reference& reference) {
        const std::string& id = reference.item.empty() ? scope : reference.item;
        const Item* item = graph_.find(id);
        const std::optional<std::size_t> place =
            item != nullptr ? item->definition->place_of(reference.name) : std::nullopt;
        return place ? variable(id, *place) : Dual{NAN};  // A name may be lost while a dependency is broken.
    };
}

std::array<DualTriple, 3> Evaluator::axes_of(const std::string& id) const {
    const State& state = state_of(id);
    DualTriple turn;
    if (const auto column = column_of(id))
        for (std::size_t i = 0; i < 3; ++i)
            turn[i].slopes.push_back({*column + state.values.size() + i, 1 / lever});
    std::array<DualTriple, 3> axes;
    for (std::size_t i = 0; i < 3; ++i) {
        const DualTriple axis{{{state.axes[i][0]}, {state.axes[i][1]}, {state.axes[i][2]}}};
        axes[i] = axis - cross(axis, turn);
    }
    return axes;
}

DualTriple Evaluator::turned(const std::string& id, const TripleFormula& local) const {
    const std::array<DualTriple, 3> axes = axes_of(id);
    const Expression::Lookup names = lookup(id);
    DualTriple sum;
    for (std::size_t i = 0; i < 3; ++i) {
        if (local[i] == 0) continue;
        const Dual length = local[i].evaluate(names);
        for (std::size_t j = 0; j < 3; ++j) sum[j] = sum[j] + length * axes[i][j];
    }
    return sum;
}

DualTriple Evaluator::point(const std::string& id, const TripleFormula& local) const {
    DualTriple result = turned(id, local);
    const std::size_t origin = state_of(id).values.size() - 3;
    for (std::size_t i = 0; i < 3; ++i) result[i] = result[i] + variable(id, origin + i);
    return result;
}

Placed Evaluator::place(const Reference& entity) const {
    const Definition& owner = graph_.definition(entity.item);
    const Entity& formula = owner.shape->entities.at(entity.name);
    const bool is_flat = formula.kind == Entity::Kind::plane;
    const bool is_hollow = is_flat && formula.is_face && owner.type->nature == Nature::subtractive;
    return {is_flat, point(entity.item, formula.point), normalised(turned(entity.item, formula.direction)),
            is_hollow ? -1.0 : 1.0};
}

}  // namespace unmill::design
