#include "views/manufacturing/precedence.h"

#include <map>
#include <set>

namespace unmill {

namespace {

/// Whether the cut is one end of a hole, and the other cut comes from the side of its other end.
bool is_at_other_end(const Recognition& recognition, const Cut& cut, const Cut& other) {
    return recognition.features[cut.feature].second_access &&
           Tolerance::same_direction(cut.directions.front(), -other.directions.front());
}

}  // namespace

Digraph precedence_of(const Recognition& recognition, const View& manufacturing,
                      const std::vector<Cut>& cuts) {
    std::map<std::string_view, std::vector<std::size_t>> nodes_of;
    for (std::size_t node = 0; node < cuts.size(); ++node)
        nodes_of[recognition.features[cuts[node].feature].id].push_back(node);
    const auto waits_for = [&](std::size_t node, const ViewRegion& parent) {
        if (parent.features.empty()) return true;
        const std::vector<std::size_t>& main = nodes_of[parent.features.front()];
        return main.size() != 1 || !is_at_other_end(recognition, cuts[node], cuts[main.front()]);
    };

    std::set<Digraph::Arc> members;
    std::vector<Digraph::Arc> arcs;
    for (std::size_t index = 0; index < manufacturing.regions.size(); ++index) {
        const ViewRegion& region = manufacturing.regions[index];
        if (!region.parent) continue;
        const std::size_t gate = cuts.size() + index, parent_gate = cuts.size() + *region.parent;
        arcs.emplace_back(parent_gate, gate);
        for (const std::string& id : region.features) {
            for (const std::size_t node : nodes_of[id]) {
                members.emplace(node, gate);
                if (!members.contains({node, parent_gate}) &&
                    waits_for(node, manufacturing.regions[*region.parent]))
                    arcs.emplace_back(parent_gate, node);
            }
        }
    }
    arcs.insert(arcs.end(), members.begin(), members.end());

    const std::size_t size = cuts.size() + manufacturing.regions.size();
    const std::vector<std::size_t> cycles = Digraph(size, arcs).strong_components();
    std::erase_if(arcs, [&](const Digraph::Arc& arc) {
        return arc.second < cuts.size() && cycles[arc.first] == cycles[arc.second];
    });
    return {size, std::move(arcs)};
}

Frontier::Frontier(const Digraph& precedence, std::size_t features)
    : precedence_(precedence), features_(features), waiting_(precedence.size()) {
    for (std::size_t node = 0; node < precedence.size(); ++node)
        for (const std::size_t next : precedence.successors(node)) ++waiting_[next];
}

std::vector<std::size_t> Frontier::start() {
    std::vector<std::size_t> ready, gates;
    for (std::size_t node = 0; node < waiting_.size(); ++node)
        if (waiting_[node] == 0) (node < features_ ? ready : gates).push_back(node);
    for (const std::size_t feature : release(std::move(gates))) ready.push_back(feature);
    return ready;
}

std::vector<std::size_t> Frontier::release(std::vector<std::size_t> done) {
    std::vector<std::size_t> ready;
    for (std::size_t i = 0; i < done.size(); ++i)
        for (const std::size_t next : precedence_.successors(done[i]))
            if (--waiting_[next] == 0) (next < features_ ? ready : done).push_back(next);
    return ready;
}

}  // namespace unmill
