#include "views/design/graph/graph.h"

#include <algorithm>

#include "views/digraph.h"

namespace unmill::design {
namespace {

/// The strong components of a graph, each after all that have arcs into it.
std::vector<std::vector<std::string>> ordered_groups(const std::vector<std::string>& ids,
                                                     const std::vector<Digraph::Arc>& arcs) {
    const std::vector<std::size_t> component = Digraph(ids.size(), arcs).strong_components();
    const std::size_t count = std::ranges::max(component) + 1;
    std::vector<std::vector<std::string>> members(count);
    for (std::size_t i = 0; i < ids.size(); ++i) members[component[i]].push_back(ids[i]);
    std::vector<std::vector<std::size_t>> later(count);
    std::vector<std::size_t> waiting(count), order;
    for (const auto& [from, to] : arcs) {
        if (component[from] == component[to]) continue;
        later[component[from]].push_back(component[to]);
        ++waiting[component[to]];
    }
    for (std::size_t i = 0; i < count; ++i)
        if (waiting[i] == 0 && !members[i].empty()) order.push_back(i);
    std::vector<std::vector<std::string>> groups;
    for (std::size_t i = 0; i < order.size(); ++i) {
        std::ranges::sort(groups.emplace_back(std::move(members[order[i]])));
        for (const std::size_t next : later[order[i]])
            if (--waiting[next] == 0) order.push_back(next);
    }
    return groups;
}

}  // namespace

const Item* Graph::find(const std::string& id) const {
    const auto found = items_.find(id);
    return found == items_.end() ? nullptr : &found->second;
}

const Ids& Graph::users_of(const std::string& id) const {
    static const Ids none;
    const auto found = users_.find(id);
    return found == users_.end() ? none : found->second;
}

std::vector<std::string> Graph::children_of(const std::string& id) const {
    std::vector<std::string> children;
    for (const std::string& user : users_of(id))
        if (definition(user).parents.contains(id)) children.push_back(user);
    return children;
}

bool Graph::depends_on(const std::string& id, const std::string& ancestor) const {
    std::set<const Item*> seen;
    for (std::vector open{find(id)}; !open.empty();) {
        const Item* item = open.back();
        open.pop_back();
        if (item == nullptr || !seen.insert(item).second) continue;
        if (item->definition->parents.contains(ancestor)) return true;
        for (const std::string& parent : item->definition->parents) open.push_back(find(parent));
    }
    return false;
}

bool Graph::prevails(const std::string& id, const std::string& other) const {
    return depends_on(id, other) || (definition(id).prevails_over.contains(other) && !depends_on(other, id));
}

std::vector<std::vector<std::string>> Graph::reach_of(const Ids& seeds, bool ties) const {
    std::vector<std::string> ids;
    std::map<std::string, std::size_t> places;
    const auto place_of = [&](const std::string& id) {
        const auto [entry, is_new] = places.emplace(id, ids.size());
        if (is_new) ids.push_back(id);
        return entry->second;
    };
    for (const std::string& seed : seeds)
        if (items_.contains(seed)) place_of(seed);
    std::vector<Digraph::Arc> arcs;
    for (std::size_t i = 0; i < ids.size(); ++i) {
        const Definition& reached = definition(ids[i]);
        for (const std::string& child : children_of(reached.id)) arcs.emplace_back(i, place_of(child));
        if (ties && reached.ties())
            for (const std::string& parent : reached.parents) arcs.emplace_back(i, place_of(parent));
    }
    if (ids.empty()) return {};
    return ordered_groups(ids, arcs);
}

void Graph::put(Item item) {
    const std::string id = item.definition->id;
    record(id);
    replace(id, std::move(item));
}

void Graph::erase(const std::string& id) {
    record(id);
    replace(id, std::nullopt);
}

void Graph::roll_back() {
    for (auto& [id, item] : journal_.back()) replace(id, std::move(item));
    journal_.pop_back();
}

void Graph::record(const std::string& id) {
    if (journal_.empty() || journal_.back().contains(id)) return;
    const Item* item = find(id);
    journal_.back().emplace(id, item != nullptr ? std::optional(*item) : std::nullopt);
}

void Graph::replace(const std::string& id, std::optional<Item> item) {
    if (const Item* old = find(id))
        for (const Mention& mention : old->definition->mentions) users_[mention.reference.item].erase(id);
    if (!item) {
        items_.erase(id);
        return;
    }
    for (const Mention& mention : item->definition->mentions)
        if (mention.reference.item != id) users_[mention.reference.item].insert(id);
    items_.insert_or_assign(id, std::move(*item));
}

}  // namespace unmill::design
