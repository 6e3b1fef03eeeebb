#include <fmt/core.h>

#include <algorithm>

#include "brep/limits.h"
#include "views/design/graph/graph.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/relations/figure.h"
#include "views/design/relations/mismatch.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

using Kind = Mention::Kind;

std::string unknown_item(const Graph& graph, const Definition& user, const Mention& mention) {
    const bool is_bare = mention.kind == Kind::variable && mention.reference.name.empty();
    std::vector<std::string> known;
    for (const auto& [id, item] : graph.items())
        if (item.definition->role == (is_bare ? Role::parameter : Role::feature) &&
            enclosing(id) == enclosing(mention.reference.item))
            known.push_back(id);
    if (is_bare && user.type)
        for (const Parameter& parameter : user.type->parameters)
            if (parameter.name != mention.key) known.push_back(parameter.name);
    return text::unknown_name(is_bare ? "parameter" : "feature", mention.reference.item, known);
}

/// The names that an item has of one kind.
std::vector<std::string> names_in(const Item& item, Kind kind) {
    const Definition& definition = *item.definition;
    if (kind == Kind::entity) return keys_of(definition.shape->entities);
    if (kind == Kind::face) return {definition.shape->faces.begin(), definition.shape->faces.end()};
    std::vector<std::string> names;
    for (const Variable& variable : definition.variables)
        if (kind == Kind::variable || variable.is_written) names.push_back(variable.name);
    if (kind == Kind::variable) return names;
    for (const Relation& relation : definition.relations)
        names.insert(names.end(), {relation.key, relation.subject.name});
    if (find_path(item.entry, "origin") != nullptr) names.emplace_back("origin");
    return names;
}

std::string fault_in(const Graph& graph, const Definition& user, const Mention& mention);

/// The faces of a union, difference or intersection are those of its operands, as `lens.left.side`.
std::string fault_in_operand(const Graph& graph, const Definition& user, Mention mention) {
    const Definition* composite = &graph.definition(mention.reference.item);
    while (composite->copy) composite = composite->copy->original.get();
    const auto [operand, face] = Reference::from(mention.reference.name);
    if (face.empty() ||
        std::ranges::count(composite->operands, sibling_of(composite->id, outermost(operand))) == 0)
        return fmt::format("the faces of {0} are those of its operands, as in {0}.{1}.top",
                           mention.reference.item, last_step(composite->operands.front()));
    mention.reference = {sibling_of(composite->id, operand), face};
    return fault_in(graph, user, mention);
}

/// Empty where there is none.
std::string fault_in(const Graph& graph, const Definition& user, const Mention& mention) {
    const auto& [id, name] = mention.reference;
    const Item* item = graph.find(id);
    if (item == nullptr)
        return graph.find(enclosing(id)) != nullptr
                   ? fmt::format("{} has no member or instance {}", enclosing(id), last_step(id))
                   : id + " is removed";
    const Definition& named = *item->definition;
    if (named.role == Role::parameter && mention.kind != Kind::feature && name.empty()) return "";
    if (named.role == Role::constraint && mention.kind == Kind::variable && named.place_of(name)) return "";
    if (named.role != Role::feature) return id + " is not a feature";
    if (mention.kind == Kind::feature && id == user.frame && (named.copy || !named.type->is_compound()))
        return fmt::format("{} can only be within a compound, and not an instance of one", user.id);
    if (mention.kind == Kind::feature)
        return named.prevails_over.contains(user.id)
                   ? fmt::format("{} and {} each prevail over the other", user.id, id)
                   : "";
    if (name.empty())
        return fmt::format("{0} is a feature; name one of its parameters, as in {0}.{1}", id,
                           named.variables.empty() ? "size" : named.variables.front().name);
    if (mention.kind == Kind::face && named.type->composition) return fault_in_operand(graph, user, mention);
    const std::vector<std::string> known = names_in(*item, mention.kind);
    if (std::ranges::find(known, name) != known.end()) return "";
    if (const auto [step, rest] = Reference::from(name); graph.find(inside(id, step)) != nullptr)
        return fmt::format("write {} to name a member or an instance",
                           Reference{inside(id, step), rest}.text());
    const char* what = mention.kind == Kind::variable ? "parameter"
                       : mention.kind == Kind::key    ? "key"
                                                      : "face";
    return fmt::format("in {}: {}", id, text::unknown_name(what, name, known));
}

bool is_flat(const Graph& graph, const Reference& entity) {
    return graph.definition(entity.item).shape->entities.at(entity.name).kind == Entity::Kind::plane;
}

std::string mismatch_in(const Graph& graph, const Relation& relation) {
    return mismatch_of(relation, entity_of(graph, relation.subject), entity_of(graph, relation.target));
}

std::string mismatch_in(const Graph& graph, const Repeat& repeat) {
    if (!repeat.entity) return "";
    const Entity::Kind kind =
        graph.definition(repeat.entity->item).shape->entities.at(repeat.entity->name).kind;
    if (repeat.kind == Repeat::Kind::mirror)
        return kind == Entity::Kind::plane ? "" : repeat.entity->text() + " is not flat, so it is no mirror";
    return kind == Entity::Kind::axis ? "" : repeat.entity->text() + " has no axis to turn about";
}

Violation loss_of(const std::string& id, const std::vector<BrokenMention>& broken) {
    Ids causes, effects, faults;
    for (const auto& [mention, fault] : broken) {
        causes.insert(mention.reference.item);
        effects.insert(Reference{id, mention.key}.text());
        faults.insert(fault);
    }
    Violation violation{
        ViolationKind::dependency, id, "", {causes.begin(), causes.end()}, {effects.begin(), effects.end()}};
    violation.message = fmt::format("{} depends on {} through {}, but {}", id, in_words(violation.causes),
                                    in_words(violation.effects), in_words({faults.begin(), faults.end()}));
    return violation;
}

Violation cycle_at(const Graph& graph, const std::string& id, const std::vector<std::string>& cycle) {
    Ids effects;
    for (const Mention& mention : graph.definition(id).mentions)
        if (mention.kind != Kind::feature && mention.reference.item != id &&
            std::ranges::binary_search(cycle, mention.reference.item))
            effects.insert(Reference{id, mention.key}.text());
    Violation violation{ViolationKind::dependency, id, "", cycle, {effects.begin(), effects.end()}};
    std::erase(violation.causes, id);
    violation.message = fmt::format("{} depends on itself, through {} and by way of {}", id,
                                    in_words(violation.effects), in_words(violation.causes));
    return violation;
}

std::vector<BrokenMention> faults_of(const Graph& graph, const Definition& definition) {
    std::vector<BrokenMention> broken;
    if (definition.copy) return broken;  // Its master has the same ones.
    for (const Mention& mention : definition.mentions)
        if (std::string fault = fault_in(graph, definition, mention); !fault.empty())
            broken.push_back({mention, std::move(fault)});
    if (!broken.empty()) return broken;
    const auto mention_of = [&](const Reference& reference) {
        return *std::ranges::find(definition.mentions, reference, &Mention::reference);
    };
    for (const Relation& relation : definition.relations)
        if (std::string fault = mismatch_in(graph, relation); !fault.empty())
            broken.push_back({mention_of(relation.target), std::move(fault)});
    for (const Repeat& repeat :
         definition.repetition ? definition.repetition->repeats : std::vector<Repeat>())
        if (std::string fault = mismatch_in(graph, repeat); !fault.empty())
            broken.push_back({mention_of(*repeat.entity), std::move(fault)});
    for (const Reference& face : definition.until)
        if (!is_flat(graph, face)) broken.push_back({mention_of(face), face.text() + " is not flat"});
    return broken;
}

/// Refuses chains that would exhaust the stack, and operands whose faces would get countless names.
/// Each group comes after those that it depends on.
void check_depths(const Graph& graph, const std::vector<std::vector<std::string>>& groups) {
    struct Depth {
        std::size_t chain = 0, nesting = 0, operands = 0;
    };
    std::map<std::string, Depth> depths;
    for (const std::vector<std::string>& group : groups) {
        for (const std::string& id : group) {
            Depth depth;
            for (const std::string& parent : graph.definition(id).parents)
                depth.chain = std::max(depth.chain, depths[parent].chain + 1);
            for (const std::string& operand : graph.definition(id).operands) {
                depth.nesting = std::max(depth.nesting, depths[operand].nesting + 1);
                depth.operands += depths[operand].operands + 1;
            }
            const auto check = [&](const Limit& limit, std::size_t count) {
                if (count > limit.most) limit.refuse(fmt::format("{}: {}", graph[id].entry.where(), id));
            };
            check(limits::dependency_depth, std::max(depth.chain, group.size()));
            check(limits::operand_depth, depth.nesting);
            check(limits::operands, depth.operands);
            depths[id] = depth;
        }
    }
}

}  // namespace

// Only here is the nearest known name sought, since that costs the whole model for each mention.
std::vector<BrokenMention> broken_mentions(const Graph& graph, const Definition& definition) {
    std::vector<BrokenMention> broken = faults_of(graph, definition);
    for (BrokenMention& each : broken)
        if (graph.find(each.mention.reference.item) == nullptr)
            each.fault = unknown_item(graph, definition, each.mention);
    return broken;
}

std::vector<Violation> check_dependencies(const Graph& graph, const Ids& ids) {
    std::vector<Violation> violations;
    for (const std::string& id : ids)
        if (graph.find(id) != nullptr)
            if (const auto broken = faults_of(graph, graph.definition(id)); !broken.empty())
                violations.push_back(loss_of(id, broken));
    const std::vector<std::vector<std::string>> groups = graph.reach_of(ids, false);
    check_depths(graph, groups);
    for (const std::vector<std::string>& group : groups)
        for (const std::string& id : group)
            if (group.size() > 1) violations.push_back(cycle_at(graph, id, group));
    return violations;
}

}  // namespace unmill::design
