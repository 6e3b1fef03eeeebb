#include "views/design/relations/figure.h"

#include <algorithm>
#include <cmath>

#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"

namespace unmill::design {
namespace {

using Form = Entity::Form;

DualTriple any_square_to(const DualTriple& direction) {
    const Triple values = values_of(direction);
    Triple aside{};
    aside.at(std::ranges::min_element(values, {}, [](double part) { return std::abs(part); }) -
             values.begin()) = 1;
    return normalised(cross(direction, constant(aside)));
}

std::vector<Figure> surfaces_of(const Evaluator& evaluator, const Reference& curve) {
    std::vector<Figure> surfaces;
    for (const std::string& name : entity_of(evaluator.graph(), curve).algebra->surfaces)
        surfaces.push_back(figure_of(evaluator, {curve.item, name}));
    // In a copy of a compound, they are the copies of those that the original has.
    const Definition* original = &evaluator.graph().definition(curve.item);
    while (original->copy) original = original->copy->original.get();
    for (const Relation& relation : original->relations) {
        if (surfaces.size() == 2 || relation.subject.name != curve.name) continue;
        const std::string owner =
            enclosing(curve.item) + relation.target.item.substr(enclosing(original->id).size());
        surfaces.push_back(figure_of(evaluator, {owner, relation.target.name}));
    }
    return surfaces;
}

Polynomial plane_equation(const DualTriple& point, const DualTriple& normal) {
    const Triple n = values_of(normal);
    return {0, 0, 0, 0, 0, 0, n[0], n[1], n[2], -dot(n, values_of(point))};
}

/// The sum over its axes of the squared height along each, in radii, less one. For a conic, that is the
/// cylinder that stands on it.
Polynomial quadric_equation(const Figure& figure) {
    Polynomial sum{};
    sum.back() = -1;
    for (std::size_t i = 0; i < figure.radii.size(); ++i) {
        const auto [x, y, z] = values_of(figure.axis(i));
        const double w = -dot(figure.axis(i), figure.point).value;
        const Polynomial square{x * x,     y * y,     z * z,     2 * x * y, 2 * x * z,
                                2 * y * z, 2 * x * w, 2 * y * w, 2 * z * w, w * w};
        for (std::size_t j = 0; j < sum.size(); ++j)
            sum[j] += figure.sign_along(i) * square[j] / std::pow(figure.radii[i].value, 2);
    }
    return sum;
}

}  // namespace

double Figure::sign_along(std::size_t i) const {
    return (form == Form::hyperbola && i == 1) || (form == Form::hyperboloid && i == 2) ? -1 : 1;
}

const Entity& entity_of(const Graph& graph, const Reference& entity) {
    return graph.definition(entity.item).shape->entities.at(entity.name);
}

Figure figure_of(const Evaluator& evaluator, const Reference& entity) {
    const Entity& formula = entity_of(evaluator.graph(), entity);
    const std::optional<Entity::Algebra>& algebra = formula.algebra;
    Figure figure{
        evaluator.place(entity), formula.form(), formula.kind, !algebra || !algebra->x_direction, {}, {}, {}};
    const DualTriple& z = figure.direction;
    figure.squares[1] = figure.is_round
                            ? any_square_to(z)
                            : normalised(cross(z, evaluator.turned(entity.item, *algebra->x_direction)));
    figure.squares[0] = cross(figure.squares[1], z);
    if (algebra) {
        for (const Expression& radius : algebra->radii)
            figure.radii.push_back(evaluator.value(entity.item, radius));
    } else if (formula.radius) {
        figure.radii.assign(2, evaluator.value(entity.item, *formula.radius));
    }
    if (figure.form == Form::space_curve) figure.surfaces = surfaces_of(evaluator, entity);
    return figure;
}

double sense_of(const Evaluator& evaluator, const Reference& entity) {
    const Entity& formula = entity_of(evaluator.graph(), entity);
    const bool is_cut = evaluator.graph().definition(entity.item).type->nature == Nature::subtractive;
    return formula.is_face && is_cut != (evaluator.value(entity.item, formula.bulge).value < 0) ? -1 : 1;
}

std::vector<Polynomial> equations_of(const Figure& figure) {
    const auto plane = [&](std::size_t axis) { return plane_equation(figure.point, figure.axis(axis)); };
    if (figure.form == Form::point) return {plane(0), plane(1), plane(2)};
    if (figure.form == Form::line) return {plane(0), plane(1)};
    if (figure.form == Form::plane) return {plane(2)};
    if (is_conic(figure.form)) return {plane(2), quadric_equation(figure)};
    if (is_quadric(figure.form)) return {quadric_equation(figure)};
    std::vector<Polynomial> equations;
    for (const Figure& surface : figure.surfaces) equations.push_back(equations_of(surface).front());
    return equations;
}

Dual length_of(const DualTriple& vector) {
    const Dual square = dot(vector, vector);
    const double length = std::sqrt(square.value);
    return length > 0 ? chain(length, square, 0.5 / length) : vector[0];
}

}  // namespace unmill::design
