#include "views/design/hierarchy/masters.h"

#include <fmt/core.h>

#include <algorithm>

#include "brep/refusal.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

std::string path_of_member(const FeatureClass& type, const std::string& member) {
    check_is_own(type, member);
    const bool is_tie = std::ranges::count(type.ties, member, &Value::key) > 0;
    return fmt::format("{}.{}.{}", type.name, is_tie ? "constraints" : "features", member);
}

std::string path_of_derived(const Graph& graph, const std::string& id, bool is_new) {
    const Item *item = graph.find(id), *compound = graph.find(enclosing(id));
    if (item == nullptr && (compound == nullptr || !is_new)) {
        std::vector<std::string> known = graph.derived_from(outermost(id));
        refuse_request(text::unknown_name("id", id, known.empty() ? keys_of(graph.items()) : known));
    }
    if (const Item* copy = item != nullptr ? item : compound; copy->definition->copy)
        refuse_request(fmt::format("{} is an instance of {}, and follows it; change that",
                                   copy->definition->id, copy->definition->copy->original->id));
    if (!compound->definition->type || !compound->definition->type->is_compound())
        refuse_request(fmt::format("{} is no compound, so it has no members", enclosing(id)));
    return path_of_member(*compound->definition->type, last_step(id));
}

std::optional<std::string> path_of_only_member(const Graph& graph, const Library& library,
                                               const std::string& name) {
    std::vector<std::string> holders;
    for (const std::string& each : classes_in_use(graph, library))
        if (std::ranges::count(library.at(each)->members, name, &Value::key) > 0 &&
            std::ranges::any_of(graph.items(), [&](const auto& entry) {
                return entry.second.definition->type && entry.second.definition->type->name == each;
            }))
            holders.push_back(each);
    if (holders.size() > 1)
        refuse_request(fmt::format("the classes {} each have a member {}; give its path, as in FEATURE:{}",
                                   in_words(holders), name, name));
    if (holders.empty()) return std::nullopt;
    return path_of_member(*library.at(holders.front()), name);
}

}  // namespace

void check_is_own(const FeatureClass& type, const std::string& id) {
    if (type.source != FeatureClass::Source::own)
        refuse_request(fmt::format(
            "{} is made by the class {}, which is in a library; set the parameters of its feature, "
            "or give that a copy of the class with 'unmill restructure --copy ID=NAME'",
            id, type.name));
}

Value own_classes(const Library& library) {
    Value classes = typed_value("{}", "classes");
    for (const auto& entry : library)
        if (entry.second->source == FeatureClass::Source::own) classes.items.push_back(entry.second->table);
    return classes;
}

Ids classes_under(const Library& library, const Ids& names) {
    Ids found;
    for (std::vector open(names.begin(), names.end()); !open.empty();) {
        const auto entry = library.find(open.back());
        open.pop_back();
        if (entry == library.end() || !found.insert(entry->first).second) continue;
        if (entry->second->base) open.push_back(entry->second->base->name);
        for (const Value& member : entry->second->members) open.push_back(member.at("class").string);
    }
    return found;
}

Ids classes_in_use(const Graph& graph, const Library& library) {
    Ids names;
    for (const auto& [id, item] : graph.items())
        if (item.definition->type && !is_derived(id)) names.insert(item.definition->type->name);
    return classes_under(library, names);
}

std::optional<std::string> path_in_classes(const Graph& graph, const Library& library,
                                           const Operation& operation) {
    using enum Operation::Verb;
    const auto [id, key] = Reference::from(operation.target);
    if (operation.verb == constrain || operation.verb == define) return std::nullopt;
    if (id == "classes" && !key.empty()) return key;
    std::optional<std::string> path;
    if (is_derived(id)) path = path_of_derived(graph, id, operation.verb == add);
    if (!is_derived(id) && operation.verb != add && graph.find(id) == nullptr)
        path = path_of_only_member(graph, library, id);
    if (path && key.empty() && (operation.verb == set || operation.verb == unset))
        refuse_request(
            fmt::format("say which key of {0} to {1}, as in {0}.depth", id, name_of(operation.verb)));
    return path ? std::optional(Reference{*path, key}.text()) : std::nullopt;
}

}  // namespace unmill::design
