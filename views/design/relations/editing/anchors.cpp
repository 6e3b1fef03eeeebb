#include <algorithm>
#include <cmath>

#include "brep/refusal.h"
#include "views/design/format/precision.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/relations/editing/edits.h"
#include "views/design/relations/measure.h"

namespace unmill::design {
namespace {

using Verb = Operation::Verb;

void append(Operations& operations, const Operations& more) {
    operations.insert(operations.end(), more.begin(), more.end());
}

/// Whether a feature has the sizes and the pose that it had.
bool is_as_before(const Graph& graph, const Item& before) {
    const State &old = before.state, &now = graph[before.definition->id].state;
    const auto near = [](double a, double b) { return std::abs(a - b) <= slack; };
    const auto sizes = static_cast<std::ptrdiff_t>(before.definition->type->parameters.size());
    return std::equal(old.values.begin(), old.values.begin() + sizes, now.values.begin(), near) &&
           std::equal(old.values.end() - 3, old.values.end(), now.values.end() - 3, near) &&
           std::ranges::equal(old.axes, now.axes, [&](const Triple& a, const Triple& b) {
               return std::ranges::equal(a, b, near);
           });
}

/// What stores the values that a trial has set free, or else the poses of the features that it has moved.
Operations anchors_for(const Session& session, const std::map<std::string, Item>& before) {
    Operations anchors;
    for (const Violation& violation : session.outcome().violations) {
        const auto item = before.find(violation.feature);
        if (violation.kind != ViolationKind::underconstrained || item == before.end()) continue;
        bool needs_pose = false;
        for (const std::string& effect : violation.effects) {
            const std::optional<std::size_t> place =
                item->second.definition->place_of(Reference::from(effect).name);
            const bool is_size = place && *place < item->second.definition->type->parameters.size();
            if (is_size) anchors.push_back({Verb::set, effect, written(item->second.state.values[*place])});
            needs_pose = needs_pose || !is_size;
        }
        if (needs_pose)
            anchors.push_back(storing_pose(session.graph(), item->first, item->second.state).front());
    }
    for (const auto& [id, item] : anchors.empty() ? before : std::map<std::string, Item>())
        if (!is_as_before(session.graph(), item) ||
            std::ranges::count(session.outcome().violations, id, &Violation::feature) > 0)
            append(anchors, storing_pose(session.graph(), id, item.state));
    return anchors;
}

}  // namespace

Operations keeping_places(Session& session, const Relation& relation, Operations operations) {
    std::map<std::string, Item> before;
    for (const std::string& id : {outermost(relation.subject.item), outermost(relation.target.item)})
        before.emplace(id, session.graph()[id]);
    const auto all_stay = [&] {
        return std::ranges::all_of(
            before, [&](const auto& each) { return is_as_before(session.graph(), each.second); });
    };
    for (int round = 0; round < 3; ++round) {
        const Trial trial(session, operations);
        const std::vector<Violation>& violations = session.outcome().violations;
        if (is_solved(session.outcome()) ? all_stay() : violations.front().kind == ViolationKind::dependency)
            return operations;
        append(operations, anchors_for(session, before));
    }
    const Trial trial(session, operations);
    if (is_solved(session.outcome()) && !all_stay())
        throw Refusal(RefusalKind::bad_request, "that would turn " + relation.subject.item +
                                                    " round, since its relations say which way it faces");
    return operations;
}

}  // namespace unmill::design
