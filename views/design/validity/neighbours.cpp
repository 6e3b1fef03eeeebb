#include "views/design/validity/neighbours.h"

#include "views/design/cells/cellular_model.h"

namespace unmill::design {

std::vector<Seat> seats_for(const Graph& graph, const CellularModel& model, const Reference& face) {
    const Evaluator evaluator(graph);
    const Placed own = evaluator.place(face);
    if (!model.holds(face.item) || !own.is_flat) return {};
    const Axis normal{vector_of(own.point), vector_of(own.direction)};
    const bool is_cut = graph.definition(face.item).type->nature == Nature::subtractive;
    std::vector<Seat> seats;
    for (const OperandId operand : model.cells().operands_near(model.box_of(face.item))) {
        const std::string& id = model.id_of(operand);
        if (id == face.item || graph.find(id) == nullptr || !graph.definition(id).has_pose() ||
            graph.depends_on(id, face.item))
            continue;
        const Definition& other = graph.definition(id);
        for (const auto& [name, entity] : other.shape->entities) {
            const auto demand = other.validity.boundary.find(name);
            if (!entity.is_face || entity.kind != Entity::Kind::plane ||
                (demand != other.validity.boundary.end() && is_closure(demand->second)))
                continue;
            const Placed placed = evaluator.place({id, name});
            const Vec3 outwards = placed.outward * vector_of(placed.direction);
            if (Tolerance::same_direction(is_cut ? outwards : -outwards, normal.direction))
                seats.push_back({{id, name}, normal.height_of(vector_of(placed.point))});
        }
    }
    std::ranges::sort(seats, {},
                      [](const Seat& seat) { return std::pair(std::abs(seat.offset), seat.face.text()); });
    return seats;
}

}  // namespace unmill::design
