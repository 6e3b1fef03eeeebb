#include "views/manufacturing/schedule/schedule.h"

#include <map>
#include <set>

#include "views/manufacturing/schedule/setups.h"

namespace unmill::planning {
namespace {

using Indices = std::vector<std::size_t>;

/// Numbers directions from 0 as they are met; those that are the same within the tolerance get one number.
class DirectionNumbers {
public:
    std::size_t number_of(const Vec3& direction) {
        // Directions that match have keys within the tolerance, so only those few need comparing.
        const double key = direction.dot(Vec3(1, std::numbers::sqrt2, std::numbers::e).normalized());
        for (auto at = by_key_.lower_bound(key - Tolerance::angle);
             at != by_key_.end() && at->first <= key + Tolerance::angle; ++at)
            if (Tolerance::same_direction(directions_[at->second], direction)) return at->second;
        by_key_.emplace(key, directions_.size());
        directions_.push_back(direction);
        return directions_.size() - 1;
    }

private:
    std::vector<Vec3> directions_;
    std::multimap<double, std::size_t> by_key_;
};

template <class Key>
std::size_t number_in(std::map<Key, std::size_t>& numbers, Key key) {
    return numbers.try_emplace(std::move(key), numbers.size()).first->second;
}

/// One gate, after the cuts, stands between the leading ones and the rest.
Digraph graph_of(std::size_t cuts, const Rules& rules) {
    std::vector<Digraph::Arc> arcs;
    for (const Wait& wait : rules.waits) arcs.emplace_back(wait.earlier, wait.later);
    for (std::size_t cut = 0; cut < cuts && rules.leading > 0; ++cut)
        arcs.push_back(cut < rules.leading ? Digraph::Arc(cut, cuts) : Digraph::Arc(cuts, cut));
    return {cuts + 1, std::move(arcs)};
}

/// Where a cut belongs. A batch is all that one tool does in one setup, and a group would be one operation.
struct Slot {
    std::size_t setup = 0, batch = 0, group = 0;
};

/// Takes up one batch after another, as the graph allows. One whose cuts are all ready goes before one that
/// would have to be taken up again.
Indices in_batches(const Digraph& graph, const std::vector<Slot>& slots) {
    struct Batch {
        Indices ready;
        std::size_t waiting = 0;
    };
    std::vector<Batch> batches(slots.size());
    for (const Slot& slot : slots) ++batches[slot.batch].waiting;
    std::set<std::tuple<std::size_t, bool, std::size_t>> queue;
    const auto offer = [&](std::size_t cut) {
        const Slot& slot = slots[cut];
        batches[slot.batch].ready.push_back(cut);
        queue.erase({slot.setup, true, slot.batch});
        queue.emplace(slot.setup, --batches[slot.batch].waiting > 0, slot.batch);
    };

    Frontier frontier(graph, slots.size());
    std::ranges::for_each(frontier.start(), offer);
    Indices order;
    while (!queue.empty()) {
        const auto [setup, is_waiting, batch] = *queue.begin();
        while (!batches[batch].ready.empty()) {
            Indices ready = std::exchange(batches[batch].ready, {});
            std::ranges::sort(ready, {}, [&](std::size_t cut) { return std::pair(slots[cut].group, cut); });
            order.insert(order.end(), ready.begin(), ready.end());
            for (const std::size_t cut : ready) std::ranges::for_each(frontier.finish(cut), offer);
        }
        for (const bool waits : {false, true}) queue.erase({setup, waits, batch});
    }
    return order;
}

std::vector<Slot> slots_of(const std::vector<Cut>& cuts, const std::vector<Way>& ways, const Setups& setups) {
    DirectionNumbers directions;
    std::map<std::tuple<std::size_t, std::optional<std::size_t>, std::string>, std::size_t> batches;
    std::map<std::tuple<FeatureType, OperationKind, std::size_t>, std::size_t> groups;
    std::vector<Slot> slots;
    for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
        const Tooling& tooling = ways[cut].tooling;
        const std::size_t setup = setups.of_cut[cut],
                          direction = directions.number_of(ways[cut].direction.value_or(Vec3::Zero()));
        slots.push_back(
            {setup, number_in(batches, {setup, tooling.tool, tooling.tool ? "" : words_for(tooling.need)}),
             number_in(groups, {cuts[cut].type, tooling.need.kind, direction})});
    }
    return slots;
}

}  // namespace

std::vector<Placing> schedule_of(const std::vector<Cut>& cuts, const Rules& rules, const ToolRack& rack) {
    DirectionNumbers holds;
    Options options(cuts.size());
    for (std::size_t cut = 0; cut < cuts.size(); ++cut)
        for (const std::size_t way : rules.ways[cut])
            if (const std::size_t hold = holds.number_of(cuts[cut].ways[way].hold);
                std::ranges::count(options[cut], hold) == 0)
                options[cut].push_back(hold);
    const Digraph graph = graph_of(cuts.size(), rules);
    const Setups setups = setups_of(graph, options);

    std::vector<Way> ways;
    ways.reserve(cuts.size());
    std::vector<std::vector<Tooling*>> toolings(setups.directions.size());
    for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
        const auto hold_of = [&](std::size_t way) { return holds.number_of(cuts[cut].ways[way].hold); };
        ways.push_back(cuts[cut].ways[*std::ranges::find(rules.ways[cut],
                                                         setups.directions[setups.of_cut[cut]], hold_of)]);
        toolings[setups.of_cut[cut]].push_back(&ways.back().tooling);
    }
    for (const std::vector<Tooling*>& setup : toolings) rack.share(setup);

    std::vector<Placing> schedule;
    for (const std::size_t cut : in_batches(graph, slots_of(cuts, ways, setups)))
        schedule.push_back({cut, ways[cut]});
    return schedule;
}

void share_tools(const std::vector<Way*>& ways, const ToolRack& rack) {
    std::vector<Tooling*> setup;
    for (std::size_t i = 0; i < ways.size(); ++i) {
        setup.push_back(&ways[i]->tooling);
        if (i + 1 == ways.size() || !Tolerance::same_direction(ways[i]->hold, ways[i + 1]->hold))
            rack.share(std::exchange(setup, {}));
    }
}

bool has_same_tool(const Tooling& first, const Tooling& second) {
    return first.tool == second.tool && (first.tool || words_for(first.need) == words_for(second.need));
}

std::pair<std::size_t, std::size_t> cost_of(const std::vector<Placing>& schedule) {
    std::size_t setups = schedule.empty() ? 0 : 1, changes = 0;
    for (std::size_t i = 1; i < schedule.size(); ++i) {
        if (!Tolerance::same_direction(schedule[i - 1].way.hold, schedule[i].way.hold)) ++setups;
        if (!has_same_tool(schedule[i - 1].way.tooling, schedule[i].way.tooling)) ++changes;
    }
    return {setups, changes};
}

}  // namespace unmill::planning
