#include "views/design/relations/reading.h"

#include <fmt/core.h>

#include <algorithm>

namespace unmill::design {
namespace {

/// In the order of Relation::Kind.
constexpr std::array relation_names{"attach",        "coplanar",     "parallel",
                                    "perpendicular", "intersecting", "coaxial"};

const Value* measure_of(const Value& table) {
    const Value* distance = find_path(table, "distance");
    return distance != nullptr ? distance : find_path(table, "angle");
}

/// Without its subject and measure.
Relation relation_of(const Value& value, const std::string& key, std::vector<std::string> keys,
                     const Naming& naming) {
    if (value.type != Value::Type::table)
        return {Relation::Kind::attach, {}, naming.entity(value, key), {}, key};
    const auto* name =
        std::ranges::find_if(relation_names, [&](const char* each) { return value.find(each) != nullptr; });
    if (name == relation_names.end()) {
        keys.insert(keys.end(), relation_names.begin(), relation_names.end());
        keys.insert(keys.end(), {"distance", "angle"});
        value.allow_only(keys);
        value.refuse(fmt::format("{} needs one of {}", value.key,
                                 in_words({relation_names.begin(), relation_names.end()})));
    }
    const auto kind = static_cast<Relation::Kind>(name - relation_names.begin());
    keys.emplace_back(*name);
    if (kind == Relation::Kind::parallel) keys.emplace_back("distance");
    if (kind == Relation::Kind::intersecting) keys.push_back(value.at("angle").key);
    value.allow_only(keys);
    return {kind, {}, naming.entity(value.at(*name), key.empty() ? *name : key), {}, key};
}

}  // namespace

// In the order of the class's interface and then of their names, whatever that of the file.
void read_placements(const Value& entry, const Naming& naming, Definition& feature) {
    std::vector<std::string> names = feature.type->attach;
    for (const auto& entity : feature.shape->entities)
        if (std::ranges::find(names, entity.first) == names.end()) names.push_back(entity.first);
    for (const std::string& name : names) {
        const Value* given = entry.find(name);
        std::size_t number = 0;
        for (const Value* value : one_or_many(given)) {
            const std::string key = value == given ? name : fmt::format("{}.{}", name, ++number);
            Relation relation = relation_of(*value, key, {}, naming);
            relation.subject = {feature.id, name};
            if (const Value* measure = measure_of(*value)) {
                const std::string path = key + "." + measure->key;
                feature.variables.push_back(
                    {path, read_expression(*measure, naming.binder(path)), Firmness::distance, true});
                relation.measure = Expression(Reference{feature.id, path});
            }
            feature.relations.push_back(std::move(relation));
        }
    }
}

void read_model_relation(const Value& entry, const Naming& naming, Definition& constraint) {
    Relation relation = relation_of(entry, "", {"place", "overrules"}, naming);
    relation.subject = naming.entity(entry.at("place"), "place");
    if (const Value* measure = measure_of(entry))
        relation.measure = read_expression(*measure, naming.binder(measure->key));
    constraint.relations = {relation};
}

}  // namespace unmill::design
