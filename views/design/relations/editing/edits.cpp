#include "views/design/relations/editing/edits.h"

#include "views/design/hierarchy/frames.h"
#include "views/design/relations/measure.h"

namespace unmill::design {
namespace {

using Verb = Operation::Verb;

auto* translator_of(Verb verb) {
    return verb == Verb::move       ? move_entity
           : verb == Verb::relate   ? add_relation
           : verb == Verb::unrelate ? erase_relation
           : verb == Verb::convert  ? convert_relation
                                    : nullptr;
}

Adjustment adjustment_of(const Graph& graph, const Operation& operation) {
    const auto [id, key] = Reference::from(operation.target);
    const Value* before = graph.find(id) != nullptr ? find_path(graph[id].entry, key) : nullptr;
    return {operation.target, before != nullptr ? written(*before) : "", operation.value};
}

}  // namespace

Translation translated(Session& session, const Operations& operations) {
    Translation made;
    for (const Operation& operation : operations) {
        auto* const translate = translator_of(operation.verb);
        if (translate == nullptr) {
            made.operations.push_back(operation);
            continue;
        }
        std::optional<Trial> so_far;
        if (!made.operations.empty()) so_far.emplace(session, made.operations);
        for (const Operation& plain : translate(session, operation)) {
            made.operations.push_back(plain);
            if (Adjustment change = adjustment_of(session.graph(), plain); change.before != change.after)
                made.adjustments.push_back(std::move(change));
        }
    }
    return made;
}

Operations storing_pose(const Graph& graph, const std::string& id, State state) {
    state = state_in_frame(graph, id, std::move(state));
    const auto origin = state.values.end() - 3;
    Operations operations{{Verb::set, id + ".origin", written(Triple{origin[0], origin[1], origin[2]})},
                          {Verb::set, id + ".z_axis", written(state.axes[2])},
                          {Verb::set, id + ".x_axis", written(state.axes[0])}};
    if (dot(cross(constant(state.axes[0]), constant(state.axes[1])), constant(state.axes[2])).value < 0)
        operations.push_back({Verb::set, id + ".y_axis", written(state.axes[1])});
    return operations;
}

}  // namespace unmill::design
