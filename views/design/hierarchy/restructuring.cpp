#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "brep/refusal.h"
#include "views/design/hierarchy/draft.h"
#include "views/design/hierarchy/frames.h"

namespace unmill::design {
namespace {

using Spelling = std::optional<std::string>;

/// Respells the paths that start with one of these ids.
Respelling moving(std::map<std::string, std::string> ids, const Draft& draft) {
    return [ids = std::move(ids), &draft](const Mention& name, const std::string& /*key*/) -> Spelling {
        const std::string& item = name.reference.item;
        for (std::string start = item; !start.empty(); start = enclosing(start))
            if (const auto found = ids.find(start); found != ids.end())
                return draft.spelling_of({found->second + item.substr(start.size()), name.reference.name});
        return draft.spelling_of(name.reference);
    };
}

/// The compound stays, without members, as the frame and the values that they had.
void raise_members(Draft& draft, const Definition& compound) {
    const std::string name = last_step(compound.id);
    if (compound.repetition)
        refuse_request(fmt::format("{} has further instances, which its members would lose", compound.id));
    if (!draft.graph().composites_of(compound.id).empty())
        refuse_request(fmt::format("{} is an operand of {}", compound.id,
                                   draft.graph().composites_of(compound.id).front()));
    std::map<std::string, std::string> raised;
    for (const std::string& id : draft.graph().derived_from(compound.id))
        if (enclosing(id) == compound.id) raised[id] = draft.id_of(draft.claim(last_step(id)));
    const Respelling respelling = moving(raised, draft);
    draft.respell(respelling);
    const Value own = draft.entries().at(name).table;
    for (const auto& [id, new_id] : raised) {
        const Definition& member = draft.graph().definition(id);
        Value entry = respelt(draft.graph()[id].entry, member, respelling);
        if ((member.has_pose() || member.repetition) && member.frame == compound.id)
            set_path(entry, "within", text_value(name));
        if (member.role == Role::feature && own.find("prevails_over") != nullptr) {
            std::vector<std::string> losers;
            for (const Value* list : {entry.find("prevails_over"), own.find("prevails_over")})
                for (const Value* loser : one_or_many(list)) losers.push_back(loser->string);
            set_path(entry, "prevails_over", typed_value(written(losers), name));
        }
        draft.add(last_step(new_id), last_step(id), member.role, std::move(entry));
    }
    Value frame = interface_of(*compound.type);
    set_path(frame, "features", typed_value("{}", name));
    set_path(draft.entries().at(name).table, "class",
             text_value(draft.add_class(compound.type->name + "_frame", frame)));
}

/// Whether the operands of the operand at `place` can stand in its stead.
bool can_splice(Composition outer, std::size_t place, Composition inner) {
    return outer == Composition::difference && place > 0 ? inner == Composition::set_union : inner == outer;
}

void raise_operands(Draft& draft, const Definition& composite) {
    const std::vector<std::string> users = draft.graph().composites_of(composite.id);
    const Composition inner = *composite.type->composition;
    if (composite.repetition)
        refuse_request(fmt::format("{} has further instances, which its operands would lose", composite.id));
    if (users.empty() && inner != Composition::set_union)
        refuse_request(
            fmt::format("the operands of {} cannot stand by themselves, since it is no union", composite.id));
    for (const std::string& id : users) {
        const Definition& user = draft.graph().definition(id);
        std::vector<std::string> operands;
        for (std::size_t i = 0; i < user.operands.size(); ++i) {
            const bool is_it = user.operands[i] == composite.id;
            if (is_it && !can_splice(*user.type->composition, i, inner))
                refuse_request(fmt::format("{} is a {}, which the {} {} cannot take in", composite.id,
                                           name_of(inner), name_of(*user.type->composition), id));
            for (const std::string& operand : is_it ? composite.operands : std::vector{user.operands[i]})
                if (std::ranges::count(operands, last_step(operand)) == 0)
                    operands.push_back(last_step(operand));
        }
        set_path(draft.entries().at(last_step(id)).table, "of", typed_value(written(operands), id));
    }
    draft.entries().erase(last_step(composite.id));
}

void import_members(Draft& draft, const Library& library, Value& type) {
    const Value members = type.at("features");
    for (const Value& member : members.items)
        set_path(type, "features." + member.key + ".class",
                 text_value(draft.import_class(library, *library.at(member.at("class").string))));
}

/// The class that a whole model comes to, and the table that gives it its values.
std::pair<const Definition*, Value> primary_of(Draft& draft, const Session& other, const std::string& name) {
    const Graph& graph = other.graph();
    Ids features, items;
    for (const auto& [id, item] : graph.items()) {
        items.insert(outermost(id));
        if (item.definition->role == Role::feature) features.insert(outermost(id));
        if (std::ranges::any_of(item.state.values, [](double value) { return std::isnan(value); }))
            refuse_request(fmt::format("the model to put in is not solved, at {}", id));
    }
    if (features.empty()) refuse_request("the model to put in has no features");
    if (const Item& only = graph[*features.begin()]; items.size() == 1 && !only.definition->repetition) {
        Value entry = only.entry;
        for (const char* key : {"origin", "x_axis", "y_axis", "z_axis", "formerly"}) erase_path(entry, key);
        set_path(entry, "class", text_value(draft.import_class(other.library(), *only.definition->type)));
        return {only.definition.get(), entry};
    }
    Value type = grouping_of(graph, features).type, entry;
    import_members(draft, other.library(), type);
    set_path(entry, "class", text_value(draft.add_class(name, std::move(type))));
    return {nullptr, entry};
}

}  // namespace

Value successor_of(const Graph& graph, const Definition& old, const Value& table, Value entry,
                   const Definition* like) {
    for (const char* key :
         {"pattern", "instances", "prevails_over", "within", "formerly", "origin", "x_axis", "z_axis"})
        if (const Value* value = table.find(key)) set_path(entry, key, *value);
    if (const Value* attributes = table.find("attributes"))
        for (const Value& attribute : attributes->items)
            if (const std::string key = "attributes." + attribute.key; find_path(entry, key) == nullptr)
                set_path(entry, key, attribute);
    bool keeps_place = !old.relations.empty() && like != nullptr;
    for (const Relation& relation : old.relations) {
        const std::string& name = relation.subject.name;
        const bool is_there =
            like != nullptr && like->shape->entities.contains(name) && table.find(name) != nullptr;
        if (is_there) set_path(entry, name, table.at(name));
        keeps_place = keeps_place && is_there;
    }
    // A size between two attachments follows from them.
    const auto is_placed = [&](const std::string& face) { return entry.find(face) != nullptr; };
    for (const Parameter& parameter : like != nullptr ? like->type->parameters : std::vector<Parameter>())
        if (!parameter.between.empty() && std::ranges::all_of(parameter.between, is_placed))
            erase_path(entry, parameter.name);
    if (keeps_place && (like->shape->is_round || !old.shape->is_round)) return entry;
    const State state =
        old.has_pose() ? state_in_frame(graph, old.id, graph[old.id].state) : State{{0, 0, 0}};
    Triple origin{};
    std::copy(state.values.end() - 3, state.values.end(), origin.begin());
    if (!old.relations.empty() || table.find("origin") == nullptr)
        set_path(entry, "origin", typed_value(written(origin), old.id));
    set_path(entry, "z_axis", typed_value(written(state.axes[2]), old.id));
    set_path(entry, "x_axis", typed_value(written(state.axes[0]), old.id));
    return entry;
}

void drop_operands(Draft& draft, const Definition& composite) {
    for (const std::string& id : composite.operands) {
        const auto has_it = [&](const std::string& user) {
            const auto entry = draft.entries().find(last_step(user));
            return entry != draft.entries().end() && entry->second.table.find("of") != nullptr;
        };
        if (std::ranges::none_of(draft.graph().composites_of(id), has_it) &&
            draft.entries().erase(last_step(id)) > 0)
            drop_operands(draft, draft.graph().definition(id));
    }
}

Renamings group(Model& model, const std::string& name, const std::vector<std::string>& ids) {
    Draft draft(model, "");
    model.product();
    if (ids.empty()) refuse_request("name the features that go into " + name);
    for (const std::string& id : ids)
        if (is_derived(master_named(draft.graph(), id).id))
            refuse_request(
                fmt::format("{} is a member already; only the model's own features can be grouped", id));
    const Ids features(ids.begin(), ids.end());
    Grouping grouping = grouping_of(draft.graph(), features);
    std::map<std::string, std::string> moved;
    for (const auto& [id, item] : draft.graph().items())
        if (features.contains(id) || is_intrinsic(*item.definition, features)) moved[id] = inside(name, id);
    for (const auto& entry : moved) draft.entries().erase(entry.first);
    if (draft.entries().contains(name)) refuse_request(fmt::format("the id \"{}\" is taken", name));
    draft.respell(moving(moved, draft));
    check_name(name, text_value(name));
    set_path(grouping.feature, "class", text_value(draft.add_class(name, std::move(grouping.type))));
    draft.add(name, name, Role::feature, std::move(grouping.feature));
    return draft.commit_keeping_part("group them as " + name);
}

Renamings reduce(Model& model, const std::string& id) {
    const Definition& feature = composed_feature(model.session().graph(), id);
    Draft draft(model, enclosing(id));
    feature.type->is_compound() ? raise_members(draft, feature) : raise_operands(draft, feature);
    return draft.commit_keeping_part("reduce " + id);
}

Renamings copy_class(Model& model, const std::string& id, const std::string& name) {
    const Definition& feature = master_named(model.session().graph(), id);
    check_name(name, text_value(name));
    Draft draft(model, enclosing(id));
    set_path(draft.entries().at(last_step(id)).table, "class",
             text_value(draft.import_class(model.session().library(), *feature.type, name)));
    return draft.commit_keeping_part("copy the class of " + id);
}

Renamings replace(Model& model, const std::string& id, const Model& other) {
    const Definition& old = master_named(model.session().graph(), id);
    if (std::ranges::any_of(model.session().graph()[id].state.values,
                            [](double value) { return std::isnan(value); }))
        refuse_request(id + " is not solved, so it has no place to give up");
    Draft draft(model, enclosing(id));
    auto [like, entry] = primary_of(draft, other.session(), last_step(id) + "_parts");
    Value& table = draft.entries().at(last_step(id)).table;
    table = successor_of(draft.graph(), old, table, std::move(entry), like);
    drop_operands(draft, old);
    return draft.commit();
}

Renamings combine(Model& model, const Model& other) {
    Draft draft(model, "");
    const Session& from = other.session();
    std::map<std::string, std::string> ids;
    // Those that can keep their ids go first, so that no new id takes one of theirs.
    for (const bool is_taken : {false, true})
        for (const auto& entry : from.graph().items())
            if (!is_derived(entry.first) && draft.entries().contains(entry.first) == is_taken)
                ids[entry.first] = draft.claim(entry.first);
    for (const auto& [id, new_id] : ids) {
        const Definition& item = from.graph().definition(id);
        Value entry = respelt(from.graph()[id].entry, item, moving(ids, draft));
        if (item.type) set_path(entry, "class", text_value(draft.import_class(from.library(), *item.type)));
        draft.add(new_id, id, item.role, std::move(entry));
    }
    return draft.commit();
}

}  // namespace unmill::design
