// Adds, erases and converts relations. Only a relation that is given in full may move anything.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "brep/refusal.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/relations/editing/edits.h"
#include "views/design/relations/measure.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

using Kind = Relation::Kind;
using Verb = Operation::Verb;

/// A relation of the model, and the item whose entry has it.
struct Held {
    std::string owner;
    Relation relation;

    std::string key() const { return Reference{owner, relation.key}.text(); }
};

Held relation_at(const Graph& graph, const std::string& key) {
    std::vector<std::string> known;
    for (const auto& [id, item] : graph.items()) {
        for (const auto* list : {&item.definition->relations, &item.definition->intrinsic_relations}) {
            for (const Relation& relation : *list) {
                Held held{id, relation};
                if (known.emplace_back(held.key()) != key) continue;
                if (is_derived(id) || find_path(item.entry, relation.key) == nullptr)
                    refuse_request(
                        fmt::format("{} belongs to a class, or to a case of \"when\"; change it there", key));
                return held;
            }
        }
    }
    refuse_request(text::unknown_name("relation", key, known));
}

void check_unrelated(const Graph& graph, const Reference& subject, const Reference& target) {
    Ids owners = graph.users_of(subject.item);
    owners.insert(subject.item);
    for (const std::string& id : owners)
        for (const Relation& each : graph.definition(id).relations)
            if ((each.subject == subject && each.target == target) ||
                (each.subject == target && each.target == subject))
                refuse_request(fmt::format("{} and {} are already related, by {}; convert or erase that",
                                           subject.text(), target.text(), Held{id, each}.key()));
}

std::string free_id(const Graph& graph, const Reference& subject) {
    std::string stem = subject.item + "_" + subject.name;
    std::ranges::replace(stem, path_mark, '_');
    std::string id = stem;
    for (int number = 2; graph.find(id) != nullptr; ++number) id = fmt::format("{}_{}", stem, number);
    return id;
}

Value quoted(const Reference& entity) { return typed_value(text::toml_string(entity.text()), "relation"); }

/// The table of a relation as its entities now lie, with its measure if that is to be bound.
Value table_of(const Graph& graph, const Relation& relation, bool binds_measure) {
    const Evaluator evaluator(graph);
    const Figure subject = figure_of(evaluator, relation.subject),
                 target = figure_of(evaluator, relation.target);
    const Measurement measurement = measure(evaluator, relation.subject, relation.target);
    Value table = typed_value("{}", "relation");
    const auto set = [&](const std::string& key, const std::string& value) {
        set_path(table, key, typed_value(value, key));
    };
    const Kind kind = relation.kind;
    set_path(table, std::string(name_of(kind)), quoted(relation.target));
    if (binds_measure && kind == Kind::parallel)
        set("distance",
            written(relation.is_intrinsic() ? std::abs(measurement.distance) : measurement.distance));
    if (binds_measure && kind == Kind::intersecting) set("angle", written(measurement.angle));
    if (kind == Kind::intersecting && subject.is_axis() && target.is_axis() &&
        (measurement.distance == 0) == binds_measure)
        set("meet", binds_measure ? "true" : "false");
    if (relation.side != Relation::Side::outside) set("side", std::string(name_of(relation.side)));
    const double facing =
        (kind == Kind::coplanar ? 1 : target.outward) * dot(subject.direction, target.direction).value;
    if ((kind == Kind::parallel || kind == Kind::coplanar || kind == Kind::coaxial) &&
        !relation.is_intrinsic() && alignment_of(relation, subject, target).is_parallel && facing < 0)
        set("reversed", "true");
    return table;
}

/// The strongest relation that holds, or else one that any two such entities have.
Relation determined(const Graph& graph, const Reference& subject, const Reference& target) {
    const std::vector<Relation> found = relations_between(Evaluator(graph), subject, target);
    if (!found.empty()) return found.front();
    const auto is_point = [&](const Reference& each) {
        return entity_of(graph, each).kind == Entity::Kind::point;
    };
    return {is_point(subject) || is_point(target) ? Kind::parallel : Kind::intersecting, subject, target};
}

/// Into the subject's key, after the relations that it has.
Operation placing(const Graph& graph, const Reference& subject, Value table) {
    const Value* old = graph[subject.item].entry.find(subject.name);
    if (old == nullptr) return {Verb::set, subject.text(), written(table)};
    Value list = typed_value("[]", subject.name);
    for (const Value* each : one_or_many(old)) list.items.push_back(*each);
    list.items.push_back(std::move(table));
    return {Verb::set, subject.text(), written(list)};
}

Operation constraining(const std::string& id, const Reference& subject, Value table) {
    Value place = quoted(subject);
    place.key = "place";
    table.items.insert(table.items.begin(), std::move(place));
    return {Verb::constrain, id, written(table)};
}

Operation erasing(const Graph& graph, const Held& held) {
    if (held.relation.key.empty()) return {Verb::remove, held.owner};
    const std::string outer = Reference::from(held.relation.key).item;
    const bool is_last = find_path(graph[held.owner].entry, outer)->items.size() == 1;
    return {Verb::unset, is_last ? held.owner + "." + outer : held.key()};
}

/// A stored size that is measured to the new relation's subject becomes derived, if relations now decide it.
void derive_sizes(Session& session, const Relation& added, Operations& operations) {
    const std::shared_ptr<const Definition> feature = session.graph()[added.subject.item].definition;
    const auto is_related = [&](const std::string& face) {
        const Reference entity{feature->id, face};
        return entity == added.subject || entity == added.target ||
               std::ranges::count(feature->relations, entity, &Relation::subject) > 0;
    };
    const auto is_loose = [](const Violation& each) { return each.kind <= ViolationKind::underconstrained; };
    for (const Parameter& parameter : feature->type->parameters) {
        if (parameter.fallback || !feature->variables[*feature->place_of(parameter.name)].stored() ||
            std::ranges::count(parameter.between, added.subject.name) == 0 ||
            !std::ranges::all_of(parameter.between, is_related))
            continue;
        operations.push_back({Verb::unset, feature->id + "." + parameter.name});
        const Trial trial(session, operations);
        if (std::ranges::any_of(session.outcome().violations, is_loose)) operations.pop_back();
    }
}

/// Two entities of one feature, as its `relations` name them.
Operation intrinsic(const Relation& relation, const std::string& key, Value table,
                    const std::vector<std::string>& names) {
    set_path(table, std::string(name_of(relation.kind)), typed_value(written(names), key));
    return {Verb::set, key, written(table)};
}

std::vector<std::string> names_in(const Graph& graph, const Held& held) {
    std::vector<std::string> names{held.relation.target.name};
    for (const Relation& each : graph.definition(held.owner).intrinsic_relations)
        if (each.key == held.relation.key) names.push_back(each.subject.name);
    return names;
}

/// Puts another table in the place of a relation's.
Operations replacing(const Graph& graph, const Held& held, const Relation& relation, const Value& table) {
    if (held.relation.key.empty())
        return {{Verb::remove, held.owner}, constraining(held.owner, relation.subject, table)};
    if (relation.is_intrinsic()) return {intrinsic(relation, held.key(), table, names_in(graph, held))};
    return {{Verb::set, held.key(), written(table)}};
}

/// Of a relation as it is written, without what only a constraint has.
Value written_table(const Graph& graph, const Held& held) {
    Value table = *find_path(graph[held.owner].entry, held.relation.key);
    if (table.type != Value::Type::table)
        return typed_value(fmt::format("{{ attach = {} }}", written(table)), "relation");
    for (const char* key : {"place", "overrules"}) erase_path(table, key);
    return table;
}

Operations to_mode(const Graph& graph, const Held& held, bool binds_measure) {
    Relation relation = held.relation;
    if (relation.kind != Kind::watch && relation.is_derived != binds_measure) return {};
    if (relation.kind == Kind::watch) relation = determined(graph, relation.subject, relation.target);
    if (!binds_measure) {
        if (relation.kind == Kind::tangent)
            refuse_request(held.key() + " is a tangency, which has no measure to derive");
        relation.kind = Kind::parallel;
        relation.measure.reset();
        if (!holds(Evaluator(graph), relation)) relation.kind = Kind::intersecting;
    }
    Operations operations = replacing(graph, held, relation, table_of(graph, relation, binds_measure));
    if (const Value* keys = held.relation.key.empty() ? graph[held.owner].entry.find("overrules") : nullptr)
        operations.push_back({Verb::set, held.owner + ".overrules", written(*keys)});
    return operations;
}

Operations to_scope(const Graph& graph, const Held& held, bool is_one_way) {
    const Relation& relation = held.relation;
    if (relation.kind == Kind::watch)
        refuse_request(held.key() + " is a notifier, which has no direction; make it bound or derived first");
    if (is_one_way != relation.key.empty()) return {};
    if (is_one_way && is_derived(relation.subject.item))
        refuse_request(fmt::format("{} is a member or an instance, which only a two-way relation can place",
                                   relation.subject.item));
    return {erasing(graph, held), is_one_way ? placing(graph, relation.subject, written_table(graph, held))
                                             : constraining(free_id(graph, relation.subject),
                                                            relation.subject, written_table(graph, held))};
}

Operations to_notifier(const Graph& graph, const Held& held) {
    const Relation& relation = held.relation;
    const std::string id = relation.key.empty() ? held.owner : free_id(graph, relation.subject);
    const std::vector names{relation.subject.text(), relation.target.text()};
    return {erasing(graph, held), {Verb::constrain, id, fmt::format("{{ watch = {} }}", written(names))}};
}

/// A size is the measure of a relation within its feature's shape.
std::optional<Operations> converted_size(const Graph& graph, const Operation& operation) {
    const auto [id, name] = Reference::from(operation.target);
    const Item* item = graph.find(id);
    if (item == nullptr || !item->definition->type ||
        std::ranges::count(item->definition->type->parameters, name, &Parameter::name) == 0)
        return std::nullopt;
    const std::size_t place = *item->definition->place_of(name);
    if (operation.value != "bound" && operation.value != "derived")
        refuse_request(operation.target + " is a size, which is either bound or derived");
    if ((operation.value == "bound") == item->definition->variables[place].is_written) return Operations();
    if (operation.value == "derived") return Operations{{Verb::unset, operation.target}};
    return Operations{{Verb::set, operation.target, written(item->state.values[place])}};
}

/// Of a relation that is given in full.
Reference target_in(const Graph& graph, const Value& table) {
    for (const Value& item : table.items)
        if (item.key == "attach" ||
            std::ranges::count(spatial_relations, item.key, [](Kind kind) { return name_of(kind); }) > 0)
            return entity_named(graph, item.as_string());
    table.refuse("a relation needs its kind, as in { parallel = \"base.left\" }");
}

}  // namespace

Operations add_relation(Session& session, const Operation& operation) {
    const Graph& graph = session.graph();
    const Reference subject = entity_named(graph, operation.target);
    Value table = typed_value(operation.value, operation.target);
    const bool is_given = table.type == Value::Type::table;
    const Reference target = is_given ? target_in(graph, table) : entity_named(graph, table.as_string());
    check_unrelated(graph, subject, target);
    Relation relation{Kind::attach, subject, target};
    if (!is_given) {
        check_solved(session.outcome());
        relation = determined(graph, subject, target);
        table = table_of(graph, relation, true);
    }
    for (const Kind kind : spatial_relations)
        if (table.find(name_of(kind)) != nullptr) relation.kind = kind;
    Operations operations;
    if (is_derived(subject.item)) {
        operations = {constraining(free_id(graph, subject), subject, table)};
    } else {
        const std::string key = fmt::format("{}.relations.{}_{}", subject.item, subject.name, target.name);
        operations = {relation.is_intrinsic() ? intrinsic(relation, key, table, {target.name, subject.name})
                                              : placing(graph, subject, table)};
        derive_sizes(session, relation, operations);
    }
    return is_given ? operations : keeping_places(session, relation, operations);
}

Operations erase_relation(Session& session, const Operation& operation) {
    check_solved(session.outcome());
    const Held held = relation_at(session.graph(), operation.target);
    return keeping_places(session, held.relation, {erasing(session.graph(), held)});
}

Operations convert_relation(Session& session, const Operation& operation) {
    check_solved(session.outcome());
    const Graph& graph = session.graph();
    if (std::optional<Operations> operations = converted_size(graph, operation)) return *operations;
    const Held held = relation_at(graph, operation.target);
    const std::vector<std::string> goals{"bound", "derived", "notifier", "one-way", "two-way"};
    const std::string& goal =
        goals[read_choice(typed_value(operation.value, operation.target), "mode or direction", goals)];
    const bool is_mode = goal == "bound" || goal == "derived";
    if (!is_mode && held.relation.is_intrinsic())
        refuse_request(held.key() + " is intrinsic, so it is either bound or derived");
    return keeping_places(session, held.relation,
                          is_mode              ? to_mode(graph, held, goal == "bound")
                          : goal == "notifier" ? to_notifier(graph, held)
                                               : to_scope(graph, held, goal == "one-way"));
}

}  // namespace unmill::design
