#include "views/design/relations/reading.h"

#include <fmt/core.h>

#include <algorithm>

#include "views/design/hierarchy/paths.h"
#include "views/design/relations/mismatch.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

using Kind = Relation::Kind;

/// Refuses a table that names none.
Kind kind_in(const Value& table, std::vector<std::string> keys) {
    std::vector<std::string> names{std::string(name_of(Kind::attach))};
    if (table.find(names.front()) != nullptr) return Kind::attach;
    for (const Kind kind : spatial_relations)
        if (table.find(names.emplace_back(name_of(kind))) != nullptr) return kind;
    keys.insert(keys.end(), names.begin(), names.end());
    keys.insert(keys.end(), {"distance", "angle", "reversed", "meet", "side"});
    table.allow_only(keys);
    table.refuse(fmt::format("{} needs one of {}", table.key, in_words(names)));
}

/// Without its entities and its measure. `keys` are those that the table may have besides.
Relation relation_in(const Value& table, const std::string& key, std::vector<std::string> keys) {
    Relation relation{kind_in(table, keys), {}, {}, {}, key};
    const Kind kind = relation.kind;
    keys.emplace_back(name_of(kind));
    if (kind == Kind::parallel || kind == Kind::coaxial) keys.insert(keys.end(), {"distance", "reversed"});
    if (kind == Kind::coplanar) keys.emplace_back("reversed");
    if (kind == Kind::intersecting) keys.insert(keys.end(), {"angle", "meet"});
    if (kind == Kind::tangent) keys.emplace_back("side");
    table.allow_only(keys);
    const Value *reversed = table.find("reversed"), *meet = table.find("meet"), *side = table.find("side");
    relation.is_derived =
        (kind == Kind::parallel || kind == Kind::intersecting) && table.find(measure_key(kind)) == nullptr;
    relation.is_reversed = reversed != nullptr && reversed->as_boolean();
    relation.must_meet = meet != nullptr ? meet->as_boolean() : relation.is_derived;
    if (side != nullptr)
        relation.side =
            static_cast<Relation::Side>(read_choice(*side, "side", {"outside", "inside", "around"}));
    return relation;
}

std::string measure_path(const Relation& relation) {
    return Reference{relation.key, measure_key(relation.kind)}.text();
}

/// A measure that is `given` is bound to that, and any other is derived.
void add_measure(Relation& relation, const std::optional<Expression>& given, Definition& owner) {
    if (!given && !relation.is_derived) return;
    owner.variables.push_back({measure_path(relation), given, Firmness::distance, given.has_value()});
    relation.measure = Expression(Reference{owner.id, measure_path(relation)});
}

std::optional<Expression> measure_in(const Value& table, const Relation& relation, const Binder& binder) {
    const Value* measure = find_path(table, measure_key(relation.kind));
    return measure != nullptr ? std::optional(read_expression(*measure, binder)) : std::nullopt;
}

void read_placement(const Value& value, const std::string& name, const std::string& key, const Naming& naming,
                    Definition& feature) {
    const bool is_table = value.type == Value::Type::table;
    Relation relation = is_table ? relation_in(value, key, {}) : Relation{Kind::attach, {}, {}, {}, key};
    relation.subject = {feature.id, name};
    relation.target = naming.entity(is_table ? value.at(name_of(relation.kind)) : value, key);
    add_measure(relation, measure_in(value, relation, naming.binder(measure_path(relation))), feature);
    feature.relations.push_back(std::move(relation));
}

/// Each entity of the list is related to the one before it, by the same measure. A class's measure is no
/// value of the feature's, and so cannot give way. `naming` is null for one of those.
void read_intrinsic(const Value& table, const Binder& of_class, const Naming* naming, Definition& feature) {
    check_name(table.key, table);
    Relation relation = relation_in(table, "relations." + table.key, {});
    const std::optional<Expression> given =
        measure_in(table, relation, naming != nullptr ? naming->binder(measure_path(relation)) : of_class);
    if (given && naming == nullptr) {
        relation.measure = given;
    } else {
        add_measure(relation, given, feature);
    }
    const Value& names = table.at(name_of(relation.kind));
    if (names.type != Value::Type::array || names.items.size() < 2)
        names.refuse(
            fmt::format("{} needs a list of two or more of the feature's faces and datums", names.key));
    const auto& entities = feature.shape->entities;
    for (const Value& name : names.items) {
        if (!entities.contains(name.as_string()))
            name.refuse(text::unknown_name("face", name.string, keys_of(entities)));
        relation.target = std::exchange(relation.subject, {feature.id, name.string});
        if (relation.target.name.empty()) continue;
        if (relation.target == relation.subject) name.refuse(name.string + " cannot be related to itself");
        const std::string fault =
            mismatch_of(relation, entities.at(name.string), entities.at(relation.target.name));
        if (!fault.empty()) name.refuse(fault);
        feature.intrinsic_relations.push_back(relation);
    }
}

void read_intrinsics(const Value& entry, const Naming& naming, Definition& feature) {
    const std::vector<Value>& inherited = feature.type->relations;
    for (const Value& table : inherited) read_intrinsic(table, feature.type->binder(), nullptr, feature);
    const Value* own = entry.find("relations");
    if (own == nullptr) return;
    std::vector<Value> tables = own->as_table();
    std::ranges::sort(tables, {}, &Value::key);
    for (const Value& table : tables) {
        if (std::ranges::count(inherited, table.key, &Value::key) > 0)
            table.refuse(
                fmt::format("the class {} already has a relation {}", feature.type->name, table.key));
        read_intrinsic(table, {}, &naming, feature);
    }
}

void read_notifier(const Value& entry, const Naming& naming, Definition& constraint) {
    allow_only(entry, {"watch"});
    const Value& names = entry.at("watch");
    if (names.type != Value::Type::array || names.items.size() != 2)
        names.refuse(R"(watch needs two faces or datums, as ["hole.bottom", "base.bottom"])");
    const Relation relation{Kind::watch, naming.entity(names.items[0], "watch"),
                            naming.entity(names.items[1], "watch")};
    if (outermost(relation.subject.item) == outermost(relation.target.item))
        names.refuse("watch needs two features: a relation within one is always bound");
    constraint.relations = {relation};
    for (const char* name : {"distance", "angle"})
        constraint.variables.push_back({name, {}, Firmness::distance});
    for (const Kind kind : spatial_relations)
        constraint.variables.push_back({std::string(name_of(kind)), {}, Firmness::distance});
}

}  // namespace

std::string_view name_of(Relation::Kind kind) {
    constexpr std::array names{"attach",   "coincident",    "concentric", "coaxial",      "tangent",
                               "coplanar", "perpendicular", "parallel",   "intersecting", "watch"};
    return names.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(Relation::Side side) {
    return std::array{"outside", "inside", "around"}.at(static_cast<std::size_t>(side));
}

std::string measure_key(Relation::Kind kind) { return kind == Kind::intersecting ? "angle" : "distance"; }

// In the order of the class's interface and then of their names, whatever that of the file.
void read_placements(const Value& entry, const Naming& naming, Definition& feature) {
    std::vector<std::string> names = feature.type->attach;
    for (const auto& entity : feature.shape->entities)
        if (std::ranges::find(names, entity.first) == names.end()) names.push_back(entity.first);
    for (const std::string& name : names) {
        const Value* given = entry.find(name);
        std::size_t number = 0;
        for (const Value* value : one_or_many(given))
            read_placement(*value, name, value == given ? name : fmt::format("{}.{}", name, ++number), naming,
                           feature);
        const auto entity = feature.shape->entities.find(name);
        if (entity == feature.shape->entities.end() || !is_open_curve(entity->second)) continue;
        if (number != 2)
            entry.refuse(
                fmt::format("{}.{} needs a list of the two surfaces that meet in it", feature.id, name));
        for (const char* key : {"pattern", "instances"})
            if (const Value* copies = entry.find(key))
                copies->refuse("a space curve is where its surfaces are, so it cannot be repeated");
        feature.shape_follows_parents = true;
    }
    read_intrinsics(entry, naming, feature);
}

void read_model_relation(const Value& entry, const Naming& naming, Definition& constraint) {
    if (entry.find("watch") != nullptr) return read_notifier(entry, naming, constraint);
    Relation relation = relation_in(entry, "", {"place", "overrules"});
    const std::string kind(name_of(relation.kind));
    relation.target = naming.entity(entry.at(kind), kind);
    relation.subject = naming.entity(entry.at("place"), "place");
    relation.measure = measure_in(entry, relation, naming.binder(measure_key(relation.kind)));
    add_measure(relation, {}, constraint);
    constraint.relations = {relation};
}

void read_class_relations(const Value& table, FeatureClass& type) {
    if (const Value* relations = table.find("relations")) {
        for (const Value& relation : relations->as_table()) {
            std::erase_if(type.relations, [&](const Value& old) { return old.key == relation.key; });
            type.relations.push_back(relation);
        }
    }
    if (!type.shape) return;
    Definition sample;
    sample.shape = type.shape;
    for (const Value& relation : type.relations) read_intrinsic(relation, type.binder(), nullptr, sample);
}

}  // namespace unmill::design
