#include "views/design/graph/operations.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "brep/refusal.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

using Verb = Operation::Verb;

[[noreturn]] void refuse(const std::string& cause) { throw Refusal(RefusalKind::bad_request, cause); }

Verb verb_that_adds(Role role) {
    return role == Role::feature ? Verb::add : role == Role::constraint ? Verb::constrain : Verb::define;
}

/// Reads an item's entry again. Its variables keep what values they had.
void redefine(Item& item, Role role, const Library& library) {
    const auto definition = std::make_shared<const Definition>(define(role, item.entry, library));
    std::vector<double> values;
    for (const Variable& variable : definition->variables) {
        const std::optional<std::size_t> place =
            item.definition ? item.definition->place_of(variable.name) : std::nullopt;
        values.push_back(place ? item.state.values[*place] : std::numeric_limits<double>::quiet_NaN());
    }
    item.state.values = std::move(values);
    item.definition = definition;
}

/// A name that was lost by another's change is a violation, and only a new one is an error.
void check_new_mentions(const Graph& graph, const Definition& definition, const Definition* before) {
    for (const BrokenMention& broken : broken_mentions(graph, definition)) {
        const auto is_same = [&](const Mention& old) {
            return old.reference == broken.mention.reference && old.key == broken.mention.key;
        };
        if (before == nullptr || std::ranges::none_of(before->mentions, is_same))
            refuse(broken.mention.where + ": " + broken.fault);
    }
}

/// Gathers a batch in drafts, which are read only when all of it is in.
class Reviser {
public:
    Reviser(Graph& graph, const Library& library) : graph_(graph), library_(library) {}

    void perform(const Operation& operation) {
        switch (operation.verb) {
            case Verb::set: return set(operation);
            case Verb::unset: return unset(operation.target);
            case Verb::add: return add(Role::feature, operation, "class");
            case Verb::constrain: return add(Role::constraint, operation, "require");
            case Verb::define: return add(Role::parameter, operation, "");
            case Verb::remove: existing(operation.target).item.reset();
        }
    }

    Revision finish() {
        std::map<std::string, std::shared_ptr<const Definition>> before;
        for (auto& [id, draft] : drafts_) {
            const Item* old = graph_.find(id);
            before[id] = old != nullptr ? old->definition : nullptr;
            if (draft.item) redefine(*draft.item, draft.role, library_);
            note_inverse(id, old, draft);
            note_change(id, before[id].get(), draft.item ? draft.item->definition.get() : nullptr);
            draft.item ? graph_.put(*draft.item) : graph_.erase(id);
        }
        for (const auto& entry : drafts_) drop_precedences_over(entry.first, before[entry.first].get());
        for (const auto& [id, draft] : drafts_)
            if (draft.item) check_new_mentions(graph_, graph_.definition(id), before[id].get());
        return std::move(revision_);
    }

private:
    struct Draft {
        Role role = Role::feature;
        std::optional<Item> item;
    };

    bool exists(const std::string& id) const {
        const auto draft = drafts_.find(id);
        return draft != drafts_.end() ? draft->second.item.has_value() : graph_.find(id) != nullptr;
    }

    Draft& existing(const std::string& id) {
        if (!exists(id)) {
            std::vector<std::string> known = keys_of(graph_.items());
            std::ranges::copy(keys_of(drafts_), std::back_inserter(known));
            std::erase_if(known, [&](const std::string& other) { return !exists(other); });
            refuse(text::unknown_name("id", id, known));
        }
        if (!drafts_.contains(id)) drafts_[id] = {graph_.definition(id).role, graph_[id]};
        return drafts_[id];
    }

    void set(const Operation& operation) {
        const auto [id, key] = Reference::from(operation.target);
        Draft& draft = existing(id);
        if (key.empty() && draft.role != Role::parameter)
            refuse(fmt::format("say which key of {0} to set, as in {0}.depth", id));
        if (key.starts_with("origin.")) store_origin(*draft.item);
        set_path(draft.item->entry, key, typed_value(operation.value, operation.target));
        draft.item->stated_keys.insert(key);
    }

    /// So that one coordinate can be set, and the others stay.
    static void store_origin(Item& item) {
        if (find_path(item.entry, "origin") != nullptr) return;
        Triple origin{};
        if (item.definition && item.definition->has_pose() && !std::isnan(item.state.values.back()))
            std::copy(item.state.values.end() - 3, item.state.values.end(), origin.begin());
        set_path(item.entry, "origin", typed_value(written(origin), item.entry.key));
    }

    void unset(const std::string& target) {
        const auto [id, key] = Reference::from(target);
        Item& item = *existing(id).item;
        if (key.empty()) refuse(fmt::format("say which key of {} to unset, or remove all of it", id));
        if (erase_path(item.entry, key)) return;
        std::vector<std::string> known(item.entry.items.size());
        std::ranges::transform(item.entry.items, known.begin(), &Value::key);
        refuse(fmt::format("in {}: {}", id, text::unknown_name("key", key, known)));
    }

    /// Plain text is the value of `chief_key`.
    void add(Role role, const Operation& operation, const std::string& chief_key) {
        const std::string& id = operation.target;
        if (exists(id)) refuse(fmt::format("the id \"{}\" is taken", id));
        Value value = typed_value(operation.value, id), entry = typed_value("{}", id);
        set_path(entry, value.type == Value::Type::table ? "" : chief_key, value);
        drafts_[id] = {role, Item{.entry = std::move(entry), .definition = {}, .is_all_stated = true}};
    }

    void note_inverse(const std::string& id, const Item* old, const Draft& draft) {
        std::vector<Operation>& inverse = revision_.inverse;
        if (old == nullptr || !draft.item || draft.role != old->definition->role) {
            if (draft.item) inverse.push_back({Verb::remove, id});
            if (old != nullptr)
                inverse.push_back({verb_that_adds(old->definition->role), id, written(old->entry)});
        } else {
            note_difference(id, old->entry, draft.item->entry);
        }
    }

    void note_difference(const std::string& path, const Value& old, const Value& now) {
        if (same_value(old, now)) return;
        if (old.type == Value::Type::array && now.type == old.type && old.items.size() == now.items.size()) {
            for (std::size_t i = 0; i < old.items.size(); ++i)
                note_difference(
                    fmt::format("{}.{}", path,
                                old.key == "origin" ? "xyz"[i % 3] + std::string() : std::to_string(i + 1)),
                    old.items[i], now.items[i]);
        } else if (old.type == Value::Type::table && now.type == old.type) {
            for (const Value& item : now.items)
                if (old.find(item.key) == nullptr)
                    revision_.inverse.push_back({Verb::unset, path + "." + item.key});
            for (const Value& item : old.items) {
                const Value* other = now.find(item.key);
                other != nullptr ? note_difference(path + "." + item.key, item, *other)
                                 : restore(path + "." + item.key, item);
            }
        } else {
            restore(path, old);
        }
    }

    void restore(const std::string& path, const Value& old) {
        revision_.inverse.push_back({Verb::set, path, typed(old)});
    }

    void note_change(const std::string& id, const Definition* old, const Definition* now) {
        revision_.edited.insert(id);
        for (const Definition* each : {old, now})
            if (each != nullptr && each->role == Role::constraint)
                revision_.released.insert(each->parents.begin(), each->parents.end());
        if (old != nullptr && now != nullptr && old->parents != now->parents) revision_.rearranged.insert(id);
    }

    /// Nothing prevails over a feature that is removed, or that has just been told to prevail over it.
    void drop_precedences_over(const std::string& id, const Definition* before) {
        const Item* item = graph_.find(id);
        const Ids users = item == nullptr ? graph_.users_of(id) : item->definition->prevails_over;
        for (const std::string& user : users) {
            const bool is_overturned =
                item == nullptr || before == nullptr || !before->prevails_over.contains(user);
            if (is_overturned && graph_.find(user) != nullptr &&
                graph_.definition(user).prevails_over.contains(id))
                revision_.adjustments.push_back(set_precedence(graph_, library_, user, id, false));
        }
    }

    Graph& graph_;
    const Library& library_;
    std::map<std::string, Draft> drafts_;
    Revision revision_;
};

}  // namespace

Revision revise(Graph& graph, const Library& library, const std::vector<Operation>& operations) {
    Reviser reviser(graph, library);
    for (const Operation& operation : operations) reviser.perform(operation);
    return reviser.finish();
}

Revision load(Graph& graph, const Library& library, const Value& root) {
    allow_only(root, {"format", "libraries", "classes", "parameters", "features", "constraints"});
    Revision revision;
    for (const Role role : {Role::parameter, Role::feature, Role::constraint}) {
        const Value* section = root.find(section_of(role));
        if (section == nullptr) continue;
        for (const Value& entry : section->as_table()) {
            if (!revision.edited.insert(entry.key).second)
                entry.refuse(fmt::format("the id \"{}\" is already taken at {}", entry.key,
                                         graph[entry.key].entry.where()));
            Item item{.entry = entry, .definition = {}, .is_all_stated = true};
            redefine(item, role, library);
            graph.put(std::move(item));
        }
    }
    for (const auto& entry : graph.items()) check_new_mentions(graph, *entry.second.definition, nullptr);
    return revision;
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

std::string section_of(Role role) {
    return role == Role::feature ? "features" : role == Role::constraint ? "constraints" : "parameters";
}

}  // namespace unmill::design
