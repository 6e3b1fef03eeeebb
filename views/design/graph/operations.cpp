#include "views/design/graph/operations.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "brep/refusal.h"
#include "views/design/hierarchy/expansion.h"
#include "views/design/hierarchy/masters.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/objects/links.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

using Verb = Operation::Verb;

/// Gathers a batch in drafts, which are read only when all of it is in.
class Reviser {
public:
    Reviser(Graph& graph, const Library& library) : graph_(graph), library_(library) {}

    void perform(const Operation& operation) {
        const std::string id = Reference::from(operation.target).item;
        if (is_derived(id) || !exists(id))
            if (const std::optional<std::string> path = path_in_classes(graph_, library_, operation))
                return change_class(operation, *path);
        switch (operation.verb) {
            case Verb::set: return set(operation);
            case Verb::unset: return unset(operation.target);
            case Verb::add: return add(Role::feature, operation, "class");
            case Verb::constrain: return add(Role::constraint, operation, "require");
            case Verb::define: return add(Role::parameter, operation, "");
            case Verb::remove: return remove(operation.target);
            default:
                refuse_request(fmt::format("{} must first be translated into other operations",
                                           name_of(operation.verb)));
        }
    }

    Revision finish() {
        remove_idle_operands();
        const Ids used =
            removes_ && !own_classes(library_).items.empty() ? classes_in_use(graph_, library_) : Ids();
        const Ids users = take_classes();
        std::map<std::string, std::shared_ptr<const Definition>> before;
        link_drafts();
        for (auto& [id, draft] : drafts_) {
            const Item* old = graph_.find(id);
            before[id] = old != nullptr ? old->definition : nullptr;
            if (draft.item) redefine(*draft.item, draft.role, library());
            note_inverse(id, old, draft);
            change(graph_, id, draft.item, revision_);
        }
        for (const auto& entry : drafts_) expand(graph_, library(), entry.first, revision_);
        for (const std::string& id : users) expand(graph_, library(), id, revision_);
        follow_lenders(graph_, library(), revision_);
        for (const auto& entry : drafts_) drop_precedences_over(entry.first, before[entry.first].get());
        for (const std::string& id : revision_.edited)
            if (graph_.find(id) != nullptr)
                check_new_mentions(graph_, graph_.definition(id), before[id].get());
        remove_idle_classes(used);
        if (revision_.library) note_difference("classes", own_classes(library_), own_classes(library()));
        return std::move(revision_);
    }

private:
    struct Draft {
        Role role = Role::feature;
        std::optional<Item> item;
    };

    const Library& library() const { return revision_.library ? *revision_.library : library_; }

    bool exists(const std::string& id) const {
        const auto draft = drafts_.find(id);
        return draft != drafts_.end() ? draft->second.item.has_value() : graph_.find(id) != nullptr;
    }

    void link_drafts() {
        const EntryLookup entry_of = [&](const std::string& id) -> const Value* {
            if (!exists(id)) return nullptr;
            return drafts_.contains(id) ? &drafts_.at(id).item->entry : &graph_[id].entry;
        };
        for (auto& [id, draft] : drafts_) {
            if (!draft.item) continue;
            link(draft.item->entry, entry_of, library());
            link_file(draft.item->entry, graph_.folder);
        }
    }

    Draft& existing(const std::string& id) {
        if (!exists(id)) {
            std::vector<std::string> known = keys_of(graph_.items());
            std::ranges::copy(keys_of(drafts_), std::back_inserter(known));
            std::erase_if(known, [&](const std::string& other) { return !exists(other); });
            refuse_request(text::unknown_name("id", id, known));
        }
        if (!drafts_.contains(id)) drafts_[id] = {graph_.definition(id).role, graph_[id]};
        return drafts_[id];
    }

    void set(const Operation& operation) {
        const auto [id, key] = Reference::from(operation.target);
        Draft& draft = existing(id);
        if (key.empty() && draft.role != Role::parameter)
            refuse_request(fmt::format("say which key of {0} to set, as in {0}.depth", id));
        if (key.starts_with("origin.")) store_origin(*draft.item);
        set_path(draft.item->entry, key, typed_value(operation.value, operation.target));
        draft.item->stated_keys.insert(key);
    }

    /// So that one coordinate can be set, and the others stay.
    static void store_origin(Item& item) {
        if (find_path(item.entry, "origin") != nullptr) return;
        Triple origin{};
        if (item.definition && item.definition->has_pose() && !std::isnan(item.state.values.back()))
            std::copy_n(item.state.values.begin() +
                            static_cast<std::ptrdiff_t>(*item.definition->place_of("origin.x")),
                        origin.size(), origin.begin());
        set_path(item.entry, "origin", typed_value(written(origin), item.entry.key));
    }

    void unset(const std::string& target) {
        const auto [id, key] = Reference::from(target);
        Item& item = *existing(id).item;
        if (key.empty()) refuse_request(fmt::format("say which key of {} to unset, or remove all of it", id));
        if (erase_path(item.entry, key)) return;
        std::vector<std::string> known(item.entry.items.size());
        std::ranges::transform(item.entry.items, known.begin(), &Value::key);
        refuse_request(fmt::format("in {}: {}", id, text::unknown_name("key", key, known)));
    }

    void remove(const std::string& id) {
        existing(id).item.reset();
        removes_ = true;
    }

    void change_class(const Operation& operation, const std::string& path) {
        if (!classes_) classes_ = own_classes(library_);
        if (operation.verb == Verb::unset || operation.verb == Verb::remove) {
            if (!erase_path(*classes_, path))
                refuse_request(fmt::format("the model's own classes have no key \"{}\"", path));
            removes_ = removes_ || operation.verb == Verb::remove;
            return;
        }
        const Value value = typed_value(operation.value, operation.target);
        const bool adds = operation.verb == Verb::add;
        if (adds && find_path(*classes_, path) != nullptr)
            refuse_request(fmt::format("the id \"{}\" is taken", operation.target));
        set_path(*classes_, adds && value.type != Value::Type::table ? path + ".class" : path, value);
    }

    /// Reads the classes if they have been changed, and gives the features that may have changed with them.
    Ids take_classes() {
        if (!classes_) return {};
        revision_.library = std::make_shared<const Library>(with_own_classes(library_, *classes_));
        Ids users;
        for (const auto& [id, item] : graph_.items()) {
            if (is_current(*item.definition, library()) || !exists(outermost(id))) continue;
            is_derived(id) ? void(users.insert(outermost(id))) : void(existing(id));
        }
        return users;
    }

    /// The operands of a feature that is removed go with it, unless another has them too.
    void remove_idle_operands() {
        const auto is_operand = [&](const std::string& id) {
            const auto names_it = [&](const auto& draft) {
                const Value* names = draft.second.item ? find_path(draft.second.item->entry, "of") : nullptr;
                return names != nullptr && std::ranges::count(names->items, id, &Value::string) > 0;
            };
            return std::ranges::any_of(drafts_, names_it) ||
                   std::ranges::any_of(graph_.composites_of(id),
                                       [&](const std::string& each) { return !drafts_.contains(each); });
        };
        for (std::vector<std::string> open = keys_of(drafts_); !open.empty();) {
            const Item* old = exists(open.back()) ? nullptr : graph_.find(open.back());
            open.pop_back();
            if (old == nullptr) continue;
            for (const std::string& operand : old->definition->operands)
                if (exists(operand) && !drafts_.contains(operand) && !is_operand(operand))
                    remove(open.emplace_back(operand));
        }
    }

    /// So do the model's own classes that only it was an instance of, at any level.
    void remove_idle_classes(const Ids& used) {
        if (used.empty()) return;
        Value classes = own_classes(library());
        Ids kept = classes_in_use(graph_, library());
        for (const Value& table : classes.items)
            if (!used.contains(table.key)) kept.insert(table.key);
        kept = classes_under(library(), kept);
        for (const Value& table : classes.items)
            if (!kept.contains(table.key))
                revision_.adjustments.push_back({"classes." + table.key, "{ ... }", ""});
        if (std::erase_if(classes.items, [&](const Value& table) { return !kept.contains(table.key); }) > 0)
            revision_.library = std::make_shared<const Library>(with_own_classes(library(), classes));
    }

    /// Plain text is the value of `chief_key`.
    void add(Role role, const Operation& operation, const std::string& chief_key) {
        const std::string& id = operation.target;
        if (exists(id)) refuse_request(fmt::format("the id \"{}\" is taken", id));
        Value value = typed_value(operation.value, id), entry = typed_value("{}", id);
        check_name(id, entry);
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

    /// Nothing prevails over a feature that is removed, or that has just been told to prevail over it.
    void drop_precedences_over(const std::string& id, const Definition* before) {
        const Item* item = graph_.find(id);
        const Ids users = item == nullptr ? graph_.users_of(id) : item->definition->prevails_over;
        for (const std::string& user : users) {
            const bool is_overturned =
                item == nullptr || before == nullptr || !before->prevails_over.contains(user);
            if (is_overturned && graph_.find(user) != nullptr &&
                graph_.definition(user).prevails_over.contains(id))
                revision_.adjustments.push_back(set_precedence(graph_, library(), user, id, false));
        }
    }

    Graph& graph_;
    const Library& library_;
    std::map<std::string, Draft> drafts_;
    std::optional<Value> classes_;  ///< The model's own, once an operation has changed them.
    bool removes_ = false;
    Revision revision_;
};

}  // namespace

Revision revise(Graph& graph, const Library& library, const std::vector<Operation>& operations) {
    Reviser reviser(graph, library);
    for (const Operation& operation : operations) reviser.perform(operation);
    return reviser.finish();
}

}  // namespace unmill::design
