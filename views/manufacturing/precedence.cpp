#include "views/manufacturing/precedence.h"

#include <map>
#include <set>

namespace unmill {

Digraph precedence_of(const Recognition& recognition, const View& manufacturing,
                      const std::vector<std::size_t>& chosen) {
    std::map<std::string_view, std::size_t> node_of;
    for (std::size_t node = 0; node < chosen.size(); ++node)
        node_of[recognition.features[chosen[node]].id] = node;

    std::set<Digraph::Arc> members;
    std::vector<Digraph::Arc> arcs;
    for (std::size_t index = 0; index < manufacturing.regions.size(); ++index) {
        const ViewRegion& region = manufacturing.regions[index];
        if (!region.parent) continue;
        const std::size_t gate = chosen.size() + index, parent_gate = chosen.size() + *region.parent;
        arcs.emplace_back(parent_gate, gate);
        for (const std::string& id : region.features) {
            const auto found = node_of.find(id);
            if (found == node_of.end()) continue;
            members.emplace(found->second, gate);
            if (!members.contains({found->second, parent_gate}))
                arcs.emplace_back(parent_gate, found->second);
        }
    }
    arcs.insert(arcs.end(), members.begin(), members.end());

    const std::size_t size = chosen.size() + manufacturing.regions.size();
    const std::vector<std::size_t> cycles = Digraph(size, arcs).strong_components();
    std::erase_if(arcs, [&](const Digraph::Arc& arc) {
        return arc.second < chosen.size() && cycles[arc.first] == cycles[arc.second];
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
