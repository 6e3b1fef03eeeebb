#include "views/design/hierarchy/draft.h"

#include <fmt/core.h>

#include <algorithm>

#include "brep/cells/cellular_union.h"
#include "brep/refusal.h"
#include "views/design/hierarchy/masters.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/objects/links.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

using Verb = Operation::Verb;

void merge(Value& into, const Value& from) {
    for (const Value& item : from.items) {
        const auto old = std::ranges::find(into.items, item.key, &Value::key);
        if (old != into.items.end() && old->type == Value::Type::table && item.type == old->type &&
            from.key != "datums")
            merge(*old, item);
        else
            set_path(into, item.key, item);
    }
}

void append(Value& table, const std::string& key, Value item) {
    Value list = table.find(key) != nullptr ? table.at(key) : typed_value("[]", key);
    list.items.push_back(std::move(item));
    set_path(table, key, std::move(list));
}

/// The table as text, with its STEP files named so that they are found from `folder`, or else from anywhere.
std::string written_for(Value table, const std::filesystem::path& folder) {
    const std::function<void(Value&)> visit = [&](Value& value) {
        for (Value& item : value.items) {
            if (item.key == "attributes") continue;
            if (item.key != "file" || item.type != Value::Type::string) {
                visit(item);
                continue;
            }
            const std::filesystem::path path = std::filesystem::absolute(path_of(item)).lexically_normal();
            item.string = (folder.empty() ? path : path.lexically_proximate(folder)).generic_string();
        }
    };
    visit(table);
    return written(table);
}

bool are_one_part(const Solid& first, const Solid& second) {
    CellularUnion both(Tolerance(std::max(first.tolerance().length(), second.tolerance().length())));
    both.add(first);
    both.add(second);
    return std::ranges::all_of(both.cells(), [](const Cell& cell) { return cell.owners.size() != 1; });
}

}  // namespace

std::string take_name(const std::string& wanted, Ids& taken) {
    std::string name = wanted;
    for (int number = 2; !taken.insert(name).second; ++number) name = fmt::format("{}_{}", wanted, number);
    return name;
}

std::string flattened(std::string name) {
    std::ranges::replace_if(
        name, [](char c) { return c == '.' || c == path_mark; }, '_');
    return name;
}

Value text_value(const std::string& text) { return typed_value(text::toml_string(text), "text"); }

Value interface_of(const FeatureClass& type) {
    Value table = type.base ? interface_of(*type.base) : Value();
    merge(table, type.table);
    for (const char* key : {"inherits", "abstract", "features", "constraints", "forbid", "allow"})
        erase_path(table, key);
    for (const Condition& condition : type.constraints)
        append(table, "constraints", text_value(condition.text));
    for (const ViolationKind kind : type.validity.forbidden)
        append(table, "forbid", text_value(std::string(name_of(kind))));
    return table;
}

const Definition& master_named(const Graph& graph, const std::string& id) {
    const Item* item = graph.find(id);
    if (item == nullptr)
        throw Refusal(RefusalKind::bad_request, text::unknown_name("id", id, keys_of(graph.items())));
    const Definition& definition = *item->definition;
    if (definition.role != Role::feature) throw Refusal(RefusalKind::bad_request, id + " is not a feature");
    if (definition.copy)
        throw Refusal(RefusalKind::bad_request,
                      fmt::format("{} is an instance of {}; name that", id, definition.copy->original->id));
    return definition;
}

const Definition& composed_feature(const Graph& graph, const std::string& id) {
    const Definition& feature = master_named(graph, id);
    if (feature.type->members.empty() && feature.operands.empty())
        throw Refusal(RefusalKind::bad_request, id + " is not made of other features");
    return feature;
}

Draft::Draft(Model& model, std::string scope) : model_(model), scope_(std::move(scope)) {
    for (const auto& entry : model.session().library()) class_names_.insert(entry.first);
    if (scope_.empty()) {
        for (const auto& [id, item] : graph().items())
            if (!is_derived(id)) entries_[id] = {item.definition->role, item.entry};
    } else {
        const FeatureClass& type = *graph().definition(scope_).type;
        check_is_own(type, scope_);
        for (const Value& member : type.members) entries_[member.key] = {Role::feature, member};
        for (const Value& tie : type.ties) entries_[tie.key] = {Role::constraint, tie};
    }
    for (const auto& entry : entries_) names_.insert(entry.first);
}

std::string Draft::spelling_of(const Reference& reference) const {
    if (scope_.empty()) return reference.text();
    return reference.item == scope_ ? reference.name : reference.text().substr(scope_.size() + 1);
}

void Draft::respell(const Respelling& respelling) {
    for (auto& [name, entry] : entries_)
        if (const Item* item = graph().find(id_of(name)))
            entry.table = respelt(std::move(entry.table), *item->definition, respelling);
}

std::string Draft::claim(const std::string& wanted) {
    std::string name = take_name(wanted, names_);
    if (name != wanted) renamings_.push_back({id_of(wanted), id_of(name)});
    return name;
}

void Draft::add(const std::string& name, const std::string& wanted, Role role, Value table) {
    if (name != wanted && role == Role::feature) set_path(table, "formerly", text_value(wanted));
    entries_[name] = {role, std::move(table)};
}

std::string Draft::add_class(const std::string& wanted, Value table) {
    std::string name = take_name(wanted, class_names_);
    if (name != wanted) renamings_.push_back({"classes." + wanted, "classes." + name});
    classes_[name] = std::move(table);
    return name;
}

std::string Draft::import_class(const Library& from, const FeatureClass& type, const std::string& name) {
    if (const auto done = imported_.find(&type); done != imported_.end()) return done->second;
    const Library& library = model_.session().library();
    const FeatureClass* namesake = library.contains(type.name) ? library.at(type.name).get() : nullptr;
    const auto import = [&](const FeatureClass& part) {
        const bool is_copied = !name.empty() && part.source != FeatureClass::Source::standard;
        return text_value(import_class(from, part, is_copied ? name + "_" + part.name : ""));
    };
    if (name.empty() && namesake == &type) return type.name;
    Value table = type.table;
    if (type.base) set_path(table, "inherits", import(*type.base));
    for (const Value& member : type.members)
        if (const std::string key = "features." + member.key + ".class"; find_path(table, key) != nullptr)
            set_path(table, key, import(*from.at(member.at("class").string)));
    if (name.empty() && namesake != nullptr && same_value(namesake->table, table))
        return imported_[&type] = type.name;
    if ((namesake != nullptr || !name.empty()) && type.type == type.name)
        set_path(table, "type", text_value(type.type));
    return imported_[&type] = add_class(name.empty() ? type.name : name, std::move(table));
}

Value Draft::class_table() const {
    Value table = interface_of(*graph().definition(scope_).type);
    const bool has_list = table.find("constraints") != nullptr;
    for (const auto& [name, entry] : entries_) {
        if (entry.role == Role::constraint && has_list)
            append(table, "constraints", entry.table);
        else
            set_path(table, section_of(entry.role) + "." + name, entry.table);
    }
    return table;
}

// An entry is removed and added again, which also takes away the classes that have lost their last instance.
std::vector<Operation> Draft::operations() const {
    std::vector<Operation> operations;
    for (const auto& [name, table] : classes_)
        operations.push_back({Verb::set, "classes." + name, written_for(table, {})});
    if (!scope_.empty()) {
        const std::string target = "classes." + graph().definition(scope_).type->name;
        operations.insert(operations.end(),
                          {{Verb::remove, target}, {Verb::set, target, written_for(class_table(), {})}});
        return operations;
    }
    const auto is_kept = [&](const std::string& id) {
        return entries_.contains(id) && graph().find(id) != nullptr &&
               same_value(entries_.at(id).table, graph()[id].entry);
    };
    // An operand that is named stays, though what it was in goes.
    const auto is_touched = [&](const std::string& id) {
        return !is_kept(id) || std::ranges::any_of(graph().composites_of(id), [&](const std::string& each) {
            return !entries_.contains(each);
        });
    };
    for (const auto& entry : graph().items())
        if (!is_derived(entry.first) && is_touched(entry.first))
            operations.push_back({Verb::remove, entry.first});
    for (const auto& [id, entry] : entries_)
        if (is_touched(id))
            operations.push_back({verb_that_adds(entry.role), id, written_for(entry.table, graph().folder)});
    return operations;
}

Renamings Draft::commit() {
    model_.apply(operations());
    return renamings_;
}

Renamings Draft::commit_keeping_part(const std::string& deed) {
    const Product before = model_.product();
    std::string fault;
    bool is_applied = false;
    try {
        commit();
        is_applied = true;
        if (!model_.is_valid()) fault = "then " + model_.outcome().violations.front().message;
        if (fault.empty() && !are_one_part(*before.solid, *model_.product().solid))
            fault = "that would change the part, where it overlaps other features";
    } catch (const Refusal& refusal) {
        fault = refusal.what();
    }
    if (fault.empty()) return renamings_;
    if (is_applied) model_.undo();
    throw Refusal(RefusalKind::bad_request, fmt::format("cannot {}: {}", deed, fault));
}

}  // namespace unmill::design
