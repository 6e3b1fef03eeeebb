// A move is one more demand on the solver: that the entity be at its goal. The stored values that give way to
// it are then set, as a user would set them, and the model does the rest.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "brep/refusal.h"
#include "views/design/format/precision.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/relations/editing/corners.h"
#include "views/design/relations/editing/edits.h"
#include "views/design/relations/editing/goal.h"
#include "views/design/relations/measure.h"
#include "views/design/solving/solve.h"
#include "views/design/solving/system.h"

namespace unmill::design {
namespace {

using Verb = Operation::Verb;
using Demands = std::vector<Demand>;

/// The item, and all that it depends on through items that `passes` lets through.
template <class Passes>
Ids lineage_of(const Graph& graph, const std::string& id, const Passes& passes) {
    Ids lineage{id};
    for (std::vector open{id}; !open.empty();) {
        const Definition& item = graph.definition(open.back());
        open.pop_back();
        for (const std::string& parent : item.parents)
            if (passes(parent) && lineage.insert(parent).second) open.push_back(parent);
    }
    return lineage;
}

/// Such a feature has nothing to slide along, and so keeps its other faces.
bool stands_alone(const Graph& graph, const std::string& id) {
    const Definition& feature = graph.definition(outermost(id));
    return feature.has_pose() && feature.relations.empty() &&
           (feature.type->stands_alone || (feature.type->is_compound() && feature.type->attach.empty()));
}

bool moves_alone(const Graph& graph, const Goal& goal) {
    return goal.is_alone.value_or(stands_alone(graph, goal.entity.item) &&
                                  (entity_of(graph, goal.entity).is_face || is_derived(goal.entity.item)) &&
                                  !goal.turns());
}

class Mover {
public:
    /// The `loose` parameters count as the feature's own.
    Mover(const Graph& graph, const Goal& goal, const Ids& loose, bool with_parameters)
        : graph_(graph), goal_(goal), id_(goal.entity.item), loose_(loose) {
        const Ids free = lineage_of(graph, id_, [&](const std::string& id) {
            return is_own(id) || (with_parameters && graph.definition(id).role == Role::parameter);
        });
        for (const std::vector<std::string>& group : graph.reach_of(free, true))
            if (std::ranges::find_first_of(group, free) != group.end())
                free_.insert(group.begin(), group.end());
        // What lies between a parameter and the feature follows the parameter, but keeps its stored values.
        const Ids lineage = lineage_of(graph, id_, [](const std::string& /*id*/) { return true; });
        for (const std::vector<std::string>& group : graph.reach_of(free_, false))
            for (const std::string& id : group)
                if (free_.contains(id) || lineage.contains(id))
                    states_[members_.emplace_back(id)] = graph[id].state;
    }

    /// The keys that rule the move out; none if it can be made.
    std::vector<std::string> solve() {
        for (const std::string& id : members_)
            if (goal_.turns() && is_own(id) && graph_.definition(id).has_pose()) goal_.turn(states_.at(id));
        const Diagnosis diagnosis =
            solve_together(graph_, members_, states_, [this](Demands& demands) { arrange(demands); });
        std::vector<std::string> words;
        for (const Demand& demand : diagnosis.conflict)
            if (!demand.words.empty()) words.push_back(demand.words);
        if (words.empty() && !diagnosis.conflict.empty()) words.emplace_back("its shape");
        return words;
    }

    Operations operations() const {
        Operations operations;
        for (const std::string& id : members_) store(id, operations);
        return operations;
    }

private:
    bool is_own(const std::string& id) const {
        return outermost(id) == outermost(id_) || loose_.contains(id);
    }

    /// Those that would stay, if nothing else decided.
    void keep_faces(const std::string& id, Demands& demands) const {
        if (!graph_.definition(id).has_pose()) return;
        for (const auto& [name, entity] : graph_.definition(id).shape->entities)
            if (entity.is_face) demands.push_back(staying(graph_, {id, name}));
    }

    /// The order in which what may give way is kept. `spent` is what has given way before.
    enum Rank { fixed, axes, faces, others, of_class, own, spent };

    Rank rank_of(const Demand& demand) const {
        const std::string& id = demand.key.item;
        if (demand.firmness == Firmness::fixed) {
            // No constraint can change a number in a class, but a user can.
            const Definition& owner = graph_.definition(id);
            const std::optional<std::size_t> place = owner.place_of(demand.key.name);
            return is_own(id) && is_derived(id) && place && owner.variables[*place].stored() ? of_class
                                                                                             : fixed;
        }
        if (is_own(id) && demand.key.name.ends_with("_axis")) return axes;
        std::vector<Dual> errors;
        demand.errors(Evaluator(graph_), errors);
        if (demand.firmness >= Firmness::overruled ||
            std::ranges::any_of(errors, [](const Dual& error) { return std::abs(error.value) > slack; }))
            return spent;
        if (is_derived(id) && is_under(demand.key.name, "origin") &&
            graph_[id].entry.find("origin") == nullptr)
            return fixed;
        if (!free_.contains(id)) return demand.firmness == Firmness::pose ? others : fixed;
        return !is_own(id) ? others : is_derived(id) ? of_class : own;
    }

    void arrange(Demands& demands) const {
        std::map<Rank, Demands> ranks{{fixed, {goal_.demand()}}, {axes, {goal_.preference()}}};
        for (const Reference& face : goal_.kept) ranks[fixed].push_back(staying(graph_, face));
        for (const std::string& id : members_)
            if (is_own(id) ? moves_alone(graph_, goal_) : stands_alone(graph_, id))
                keep_faces(id, ranks[is_own(id) ? faces : others]);
        for (Demand& demand : demands) {
            const Rank rank = rank_of(demand);
            if (goal_.turns() && rank == own && is_under(demand.key.name, "origin")) keep_at_start(demand);
            ranks[rank].push_back(std::move(demand));
        }
        demands.clear();
        for (auto& [rank, list] : ranks) {
            for (Demand& demand : list) demand.firmness = rank == fixed ? Firmness::fixed : Firmness::size;
            std::ranges::move(list, std::back_inserter(demands));
        }
    }

    /// A turn takes the stored origin along.
    void keep_at_start(Demand& demand) const {
        const std::string id = demand.key.item;
        const std::size_t place = *graph_.definition(id).place_of(demand.key.name);
        demand.errors = [id, place, start = states_.at(id).values[place]](const Evaluator& evaluator,
                                                                          std::vector<Dual>& errors) {
            errors.push_back(evaluator.variable(id, place) - Dual{start});
        };
    }

    void store(const std::string& id, Operations& operations) const {
        const Item& item = graph_[id];
        const Definition& definition = *item.definition;
        State state = states_.at(id);
        tidy(definition, state);
        bool stores_origin = false;
        for (std::size_t i = 0; i < state.values.size(); ++i) {
            const Variable& variable = definition.variables[i];
            const double old = item.state.values[i];
            if (std::abs(variable.stored().value_or(HUGE_VAL) - old) > slack ||
                std::abs(state.values[i] - old) <= grain)
                continue;
            if (variable.firmness == Firmness::pose && !variable.is_written && !is_derived(id)) {
                stores_origin = true;
            } else {
                operations.push_back(
                    {Verb::set, Reference{id, variable.name}.text(), written(state.values[i])});
            }
        }
        if (!definition.has_pose() || is_derived(id)) return;
        const Operations pose = storing_pose(graph_, id, state);
        if (stores_origin) operations.push_back(pose.front());
        if (definition.axes && !same_state({{}, state.axes}, {{}, item.state.axes}))
            operations.insert(operations.end(), pose.begin() + 1, pose.end());
    }

    const Graph& graph_;
    const Goal& goal_;
    const std::string& id_;
    const Ids& loose_;
    Ids free_;  ///< The members whose stored values may give way.
    std::vector<std::string> members_;
    States states_;
};

Operations moving(const Graph& graph, const Goal& goal, const Ids& loose) {
    std::vector<std::string> obstacles;
    for (const bool with_parameters : {false, true}) {
        Mover mover(graph, goal, loose, with_parameters);
        obstacles = mover.solve();
        if (obstacles.empty()) return mover.operations();
    }
    throw Refusal(RefusalKind::bad_request, fmt::format("{} cannot move so: it is held by {}",
                                                        goal.entity.text(), in_words(obstacles)));
}

Operations moving(Session& session, const Goal& goal) {
    const LooseCorners corners(session.graph(), goal.entity);
    if (corners.parameters().empty() || !moves_alone(session.graph(), goal))
        return moving(session.graph(), goal, {});
    const Trial loosened(session, corners.loosening());
    check_solved(session.outcome());
    return corners.tightened(moving(session.graph(), goal, corners.parameters()));
}

}  // namespace

Operations move_entity(Session& session, const Operation& operation) {
    check_solved(session.outcome());
    const Goal goal(session.graph(), operation);
    Operations operations = moving(session, goal);
    const Trial trial(session, operations);
    if (is_solved(session.outcome()) && !goal.is_reached(session.graph()))
        throw Refusal(RefusalKind::bad_request,
                      fmt::format("{} cannot move so: the model's own constraints take it elsewhere",
                                  goal.entity.text()));
    return operations;
}

}  // namespace unmill::design
