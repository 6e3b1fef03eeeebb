#include "views/design/objects/links.h"

#include <fmt/core.h>

#include <algorithm>

#include "views/design/hierarchy/expansion.h"
#include "views/design/hierarchy/paths.h"

namespace unmill::design {
namespace {

namespace fs = std::filesystem;

bool is_loan(const Value& value) {
    return value.type == Value::Type::string && (value.key == "path" || value.key == "profile");
}

bool is_of_type(const Value& entry, const std::string& type, const Library& library) {
    const Value* name = entry.find("class");
    return name != nullptr && library.contains(name->string) && library.at(name->string)->type == type;
}

}  // namespace

void link(Value& entry, const EntryLookup& entry_of, const Library& library) {
    for (Value& name : entry.items) {
        if (entry.type != Value::Type::table || !is_loan(name)) continue;
        const std::string type = name.key == "path" ? "wire" : "profile";
        const Value* lender = entry_of(name.string);
        // One that has been removed is a broken dependency, which the graph tells.
        if (lender == nullptr && !name.items.empty()) continue;
        if (lender == nullptr || !is_of_type(*lender, type, library) || is_of_type(entry, type, library))
            name.refuse(fmt::format(
                "{} must be drawn, or else name a feature of the class {} that is; \"{}\" {}", name.key, type,
                name.string, lender == nullptr ? "is not found" : "cannot be used here"));
        const Value& drawn = lender->find(name.key) != nullptr
                                 ? *lender
                                 : library.at(lender->at("class").string)->shapes.front();
        std::vector<Value> loan{drawn.at(name.key)};
        if (const Value* holes = drawn.find("holes")) loan.push_back(*holes);
        name.items = std::move(loan);
    }
}

void link_member(Value& entry, const FeatureClass& compound, const Library& library) {
    const auto entry_of = [&](const std::string& name) {
        const auto found = std::ranges::find(compound.members, name, &Value::key);
        return found != compound.members.end() ? &*found : nullptr;
    };
    link(entry, entry_of, library);
}

void link_file(Value& entry, const fs::path& folder) {
    for (Value& file : entry.items) {
        if (entry.type != Value::Type::table || file.key != "file" || file.type != Value::Type::string)
            continue;
        Value path = file;
        path.items.clear();
        path.string = (folder / file.string).string();
        file.items = {std::move(path)};
    }
}

void follow_lenders(Graph& graph, const Library& library, Revision& revision) {
    const EntryLookup entry_of = [&](const std::string& id) {
        return graph.find(id) != nullptr ? &graph[id].entry : nullptr;
    };
    Ids users;
    for (const std::string& id : revision.edited)
        for (const std::string& user : graph.users_of(id))
            if (!is_derived(user) && !lenders_in(graph[user].entry).empty()) users.insert(user);
    for (const std::string& id : users) {
        Item item = graph[id];
        link(item.entry, entry_of, library);
        if (same_value(item.entry, graph[id].entry)) continue;
        redefine(item, Role::feature, library);
        change(graph, id, std::move(item), revision);
        expand(graph, library, id, revision);
    }
}

void unlink(Value& root, const std::function<void(Value& file)>& visit) {
    const bool is_shaped =
        root.type == Value::Type::table && (root.find("class") != nullptr || root.find("shape") != nullptr);
    for (Value& item : root.items) {
        if (item.type == Value::Type::string) item.items.clear();
        if (is_shaped && item.type == Value::Type::string && item.key == "file") visit(item);
        if (item.key != "attributes") unlink(item, visit);
    }
}

fs::path path_of(const Value& file) {
    return file.items.empty() ? fs::path(*file.source).parent_path() / file.as_string()
                              : fs::path(file.items.front().string);
}

std::vector<const Value*> lenders_in(const Value& entry) {
    std::vector<const Value*> names;
    for (const char* key : {"path", "profile"})
        if (const Value* name = find_path(entry, key); name != nullptr && is_loan(*name))
            names.push_back(name);
    return names;
}

Value with_loans(Value entry) {
    std::vector<Value> loans;
    for (const Value* name : lenders_in(entry)) {
        if (const Value* holes = entry.find("holes"); holes != nullptr && name->key == "profile")
            holes->refuse(fmt::format("its holes are those of {}", name->string));
        std::ranges::copy(name->items, std::back_inserter(loans));
    }
    for (const Value& loan : loans) set_path(entry, loan.key, loan);
    return entry;
}

std::vector<Value> datums_for(const FeatureClass& type, const Value& entry) {
    std::vector<Value> datums = type.datums;
    if (!lenders_in(entry).empty())
        datums.insert(datums.begin(), typed_value("{ point = [0, 0, 0], normal = [0, 0, 1] }", home_plane));
    return datums;
}

Value placement_at(const std::string& other) {
    return typed_value(
        fmt::format(
            R"({{ mid_x.coplanar = "{0}.mid_x", mid_y.coplanar = "{0}.mid_y", {1}.coplanar = "{0}.{1}" }})",
            other, home_plane),
        other);
}

void place_at_lender(const Value& entry, const Naming& naming, Definition& feature) {
    const std::vector<const Value*> lenders = lenders_in(entry);
    const auto has = [&](const char* key) { return entry.find(key) != nullptr; };
    if (lenders.empty() || !feature.relations.empty() || has("origin") || has("x_axis") || has("z_axis"))
        return;
    // A profile that is revolved, or carried along a path, does not lie in the feature's x and y.
    const auto is_extruded = [](const Sweep& sweep) { return !sweep.is_revolved && sweep.path.empty(); };
    if (lenders.front()->key == "path" || std::ranges::all_of(feature.shape->sweeps, is_extruded))
        read_placements(placement_at(lenders.front()->string), naming, feature);
}

}  // namespace unmill::design
