#pragma once

#include "views/design/relations/figure.h"
#include "views/design/solving/equations.h"

namespace unmill::design {

/// Where a `move` wants an entity to be.
class Goal {
public:
    /// From where the entity is in the graph, which must be solved. Throws Refusal for a move that is wrongly
    /// written.
    Goal(const Graph& graph, const Operation& move);

    Reference entity;
    std::vector<Reference> kept;   ///< Entities that must stay.
    std::optional<bool> is_alone;  ///< Whether its feature's other faces stay as far as they can, if it says.

    /// That it be there.
    Demand demand() const;
    /// That a face whose radius changes keep its axis, and one whose axis moves its radius.
    Demand preference() const;
    bool is_reached(const Graph& graph) const;

    bool turns() const { return dot(turn_, turn_) > 0; }
    /// Turns a feature's pose along with the entity.
    void turn(State& state) const;

private:
    void read_turn(const Graph& graph, const Value& table);
    void read_shift(const Value& by);
    Triple turned(const Triple& direction) const;
    Triple turned_point(const Triple& point) const;

    Figure figure_;
    bool changes_radius_ = false;
    Triple pivot_{}, turn_{};  ///< The second is along the axis, and as long as the angle in radians.
};

/// That an entity stay where it is in the graph.
Demand staying(const Graph& graph, const Reference& entity);

}  // namespace unmill::design
