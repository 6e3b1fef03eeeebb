// Puts items into the graph, and changes single ones.

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "brep/refusal.h"
#include "views/design/graph/operations.h"
#include "views/design/hierarchy/expansion.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/objects/links.h"

namespace unmill::design {
namespace {

using Verb = Operation::Verb;

/// Whether it may be a copy that is still to come, from a count that only a solution gives.
bool is_awaited(const Graph& graph, const std::string& id) {
    if (!is_derived(id) || graph.find(id) != nullptr) return false;
    const auto pliant = graph.pliant().lower_bound(outermost(id));
    return std::any_of(pliant, graph.pliant().end(), [&](const std::string& each) {
        return outermost(each) == outermost(id) && graph.definition(each).repetition;
    });
}

}  // namespace

void check_new_mentions(const Graph& graph, const Definition& definition, const Definition* before) {
    for (const BrokenMention& broken : broken_mentions(graph, definition)) {
        const auto is_same = [&](const Mention& old) {
            return old.reference == broken.mention.reference && old.key == broken.mention.key;
        };
        if ((before == nullptr || std::ranges::none_of(before->mentions, is_same)) &&
            !is_awaited(graph, broken.mention.reference.item))
            throw Refusal(RefusalKind::bad_request, broken.mention.where + ": " + broken.fault);
    }
}

Revision load(Graph& graph, const Library& library, const Value& root) {
    allow_only(root, {"format", "libraries", "classes", "parameters", "features", "constraints", "tolerance",
                      "partial"});
    Revision revision;
    graph.folder = std::filesystem::absolute(root.source ? *root.source : "model.toml").parent_path();
    for (const Role role : {Role::parameter, Role::feature, Role::constraint}) {
        const Value* section = root.find(section_of(role));
        if (section == nullptr) continue;
        for (const Value& entry : section->as_table()) {
            check_name(entry.key, entry);
            if (!revision.edited.insert(entry.key).second)
                entry.refuse(fmt::format("the id \"{}\" is already taken at {}", entry.key,
                                         graph[entry.key].entry.where()));
            Item item{.entry = entry, .definition = {}, .is_all_stated = true};
            link(
                item.entry, [&](const std::string& id) { return section->find(id); }, library);
            link_file(item.entry, graph.folder);
            redefine(item, role, library);
            graph.put(std::move(item));
        }
    }
    for (const std::string& id : keys_of(graph.items())) expand(graph, library, id, revision);
    for (const auto& entry : graph.items()) check_new_mentions(graph, *entry.second.definition, nullptr);
    return revision;
}

void redefine(Item& item, Role role, const Library& library) {
    const auto definition =
        std::make_shared<const Definition>(define(role, item.entry, library, item.layout.holding));
    std::vector<double> values;
    for (const Variable& variable : definition->variables) {
        const std::optional<std::size_t> place =
            item.definition ? item.definition->place_of(variable.name) : std::nullopt;
        values.push_back(place ? item.state.values[*place] : std::numeric_limits<double>::quiet_NaN());
    }
    item.state.values = std::move(values);
    item.layout.holding.resize(definition->provisos.size());
    item.definition = definition;
}

bool is_current(const Definition& definition, const Library& library) {
    if (!definition.type) return true;
    const auto found = library.find(definition.type->name);
    return found != library.end() && found->second == definition.type;
}

void change(Graph& graph, const std::string& id, std::optional<Item> item, Revision& revision) {
    const Definition *old = graph.find(id) != nullptr ? &graph.definition(id) : nullptr,
                     *now = item ? item->definition.get() : nullptr;
    revision.edited.insert(id);
    for (const Definition* each : {old, now}) {
        if (each == nullptr) continue;
        if (each->role == Role::constraint)
            for (const std::string& parent : each->parents) revision.released.merge(graph.stand_ins(parent));
        revision.rearranged.insert(each->operands.begin(), each->operands.end());
    }
    if (old != nullptr && now != nullptr &&
        (old->parents != now->parents ||
         (old->prevails_over != now->prevails_over && now->type && now->type->is_compound())))
        revision.rearranged.insert(id);
    item ? graph.put(std::move(*item)) : graph.erase(id);
}

Adjustment adjust(Graph& graph, const Library& library, const Reference& key, const std::string& value) {
    Item item = graph[key.item];
    const Value* old = find_path(item.entry, key.name);
    Adjustment adjustment{key.text(), old != nullptr ? written(*old) : "", value};
    if (value.empty()) {
        erase_path(item.entry, key.name);
    } else {
        set_path(item.entry, key.name, typed_value(value, key.text()));
    }
    redefine(item, item.definition->role, library);
    graph.put(std::move(item));
    return adjustment;
}

Adjustment set_precedence(Graph& graph, const Library& library, const std::string& id,
                          const std::string& other, bool prevails) {
    Ids others = graph.definition(id).prevails_over;
    others.erase(other);
    if (prevails) others.insert(other);
    return adjust(graph, library, {id, "prevails_over"},
                  others.empty() ? "" : written(std::vector(others.begin(), others.end())));
}

Verb verb_that_adds(Role role) {
    return role == Role::feature ? Verb::add : role == Role::constraint ? Verb::constrain : Verb::define;
}

std::string section_of(Role role) {
    return role == Role::feature ? "features" : role == Role::constraint ? "constraints" : "parameters";
}

}  // namespace unmill::design
