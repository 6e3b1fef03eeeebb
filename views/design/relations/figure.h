#pragma once

#include "views/design/relations/relation_graph.h"
#include "views/design/solving/evaluator.h"

namespace unmill::design {

/// All of an entity's geometry, in the model's coordinates.
struct Figure : Placed {
    Entity::Form form = Entity::Form::plane;
    Entity::Kind kind = Entity::Kind::plane;
    bool is_round = true;               ///< Turning it about its direction changes nothing.
    std::array<DualTriple, 2> squares;  ///< Its x and y. Any two will do for a round one.
    std::vector<Dual> radii;
    std::vector<Figure> surfaces;  ///< The two that meet in a space curve.

    bool is_point() const { return kind == Entity::Kind::point; }
    bool is_axis() const { return kind == Entity::Kind::axis; }
    const DualTriple& axis(std::size_t i) const { return i < 2 ? squares[i] : direction; }
    /// That of the square along an axis, in its equation: -1 for the axis that a hyperbolic form never meets.
    double sign_along(std::size_t i) const;
};

const Entity& entity_of(const Graph& graph, const Reference& entity);
Figure figure_of(const Evaluator& evaluator, const Reference& entity);

/// 1 if the material of a face is behind it or inside it, as its figure has it, and else -1. A datum has 1.
double sense_of(const Evaluator& evaluator, const Reference& entity);

/// One for a surface, two for a curve and three for a point; none for a revolved face. A surface's is
/// negative behind it or inside it.
std::vector<Polynomial> equations_of(const Figure& figure);

/// Its slope at zero is that of the first part, so that the solver can get away from there.
Dual length_of(const DualTriple& vector);

}  // namespace unmill::design
