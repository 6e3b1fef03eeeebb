#include "views/design/graph/graph.h"

#include <algorithm>

#include "brep/limits.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"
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

bool is_pliant(const Definition& definition) {
    const auto varies = [&](const Repeat& repeat) {
        return !repeat.count.empty() && !definition.variables[*definition.place_of(repeat.count)].stored();
    };
    return !definition.provisos.empty() ||
           (definition.repetition && std::ranges::any_of(definition.repetition->repeats, varies));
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

std::vector<std::string> Graph::derived_from(const std::string& id) const {
    const std::string prefix = inside(id, "");
    std::vector<std::string> ids;
    for (auto item = items_.lower_bound(prefix); item != items_.end() && item->first.starts_with(prefix);
         ++item)
        ids.push_back(item->first);
    return ids;
}

Ids Graph::stand_ins(const std::string& id) const {
    Ids found;
    for (std::vector open{id}; !open.empty();) {
        const std::string next = std::move(open.back());
        open.pop_back();
        if (!found.insert(next).second || !is_derived(next)) continue;
        open.push_back(enclosing(next));
        if (const Item* item = find(next); item != nullptr && item->definition->copy)
            open.push_back(item->definition->copy->original->id);
    }
    return found;
}

std::vector<std::string> Graph::composites_of(const std::string& id) const {
    const auto found = composites_.find(id);
    return found == composites_.end() ? std::vector<std::string>()
                                      : std::vector(found->second.begin(), found->second.end());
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
    if (!is_derived(id) && !is_derived(other))
        return depends_on(id, other) ||
               (definition(id).prevails_over.contains(other) && !depends_on(other, id));
    // What both are derived from says nothing about either.
    Ids own = stand_ins(id), others = stand_ins(other);
    std::erase_if(own, [&](const std::string& each) { return others.erase(each) > 0; });
    const auto is_told = [&](const std::string& each) {
        return std::ranges::any_of(definition(each).prevails_over,
                                   [&](const std::string& loser) { return others.contains(loser); });
    };
    return follows(id, others) || (std::ranges::any_of(own, is_told) && !follows(other, own));
}

/// A copy has the precedence of its original, whatever its pattern names.
bool Graph::follows(std::string id, const Ids& others) const {
    while (definition(id).copy) id = definition(id).copy->original->id;
    return std::ranges::any_of(others, [&](const std::string& other) { return depends_on(id, other); });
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
        if (!ties || !reached.ties()) continue;
        // A member or a copy can be moved through what it is derived from.
        for (const std::string& parent : reached.parents)
            for (const std::string& each : stand_ins(parent))
                if (items_.contains(each)) arcs.emplace_back(i, place_of(each));
    }
    if (ids.empty()) return {};
    return ordered_groups(ids, arcs);
}

std::vector<std::string> Graph::dependents_of(const Ids& seeds) const {
    Ids wanted;
    for (const std::string& seed : seeds) wanted.insert(outermost(seed));
    for (;;) {
        const std::size_t before = wanted.size();
        std::vector<std::string> ids;
        for (const std::vector<std::string>& group : reach_of(wanted, false)) {
            for (const std::string& id : group) {
                wanted.insert(outermost(id));
                if (!is_derived(id)) ids.push_back(id);
            }
        }
        if (wanted.size() == before) return ids;
    }
}

void Graph::settle(const std::string& id, State state) {
    record(id);
    Item& item = items_.at(id);
    item.state = std::move(state);
    item.stated_keys.clear();
    item.is_all_stated = is_derived(id);  // What a class says never gives way.
}

void Graph::put(Item item) {
    const std::string id = item.definition->id;
    if (items_.size() >= limits::model_items.most && !items_.contains(id))
        limits::model_items.refuse(item.entry.where());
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
    if (const Item* old = find(id)) {
        for (const Mention& mention : old->definition->mentions) users_[mention.reference.item].erase(id);
        for (const std::string& operand : old->definition->operands) composites_[operand].erase(id);
        pliant_.erase(id);
    }
    if (!item) {
        items_.erase(id);
        return;
    }
    for (const Mention& mention : item->definition->mentions)
        if (mention.reference.item != id) users_[mention.reference.item].insert(id);
    for (const std::string& operand : item->definition->operands) composites_[operand].insert(id);
    if (is_pliant(*item->definition)) pliant_.insert(id);
    items_.insert_or_assign(id, std::move(*item));
}

}  // namespace unmill::design
