#include "views/design/hierarchy/provisos.h"

#include <fmt/core.h>

#include <algorithm>

#include "views/design/hierarchy/paths.h"

namespace unmill::design {
namespace {

bool is_condition(const Value& item) { return item.key == "holds" || item.key == "meets"; }

Value constraint_of(const std::string& id, const Value& condition) {
    Value entry = condition;
    entry.type = Value::Type::table;
    entry.key = id;
    set_path(entry, "require", condition);
    return entry;
}

/// The keys of a case take the place of the entry's.
Value with_case(Value entry, const Value& table) {
    for (const Value& item : table.items) {
        if (item.key == "class" || item.key == "when" || item.key == "prevails_over")
            item.refuse(fmt::format("{} cannot depend on a condition", item.key));
        if (!is_condition(item)) set_path(entry, item.key, item);
    }
    return entry;
}

void add_mentions(const Definition& from, Definition& to) {
    to.parents.insert(from.parents.begin(), from.parents.end());
    for (const Mention& mention : from.mentions) {
        const auto is_same = [&](const Mention& other) {
            return other.reference == mention.reference && other.kind == mention.kind;
        };
        if (std::ranges::none_of(to.mentions, is_same))
            to.mentions.push_back({mention.kind, mention.reference, "when", mention.where});
    }
}

Proviso proviso_of(const Value& given, const Library& library, Definition& item) {
    const bool is_table = given.type == Value::Type::table;
    if (is_table && std::ranges::count_if(given.items, is_condition) != 1)
        given.refuse("each case of when needs either holds or meets");
    Proviso proviso;
    Definition named;
    if (const Value* names = find_path(given, "meets")) {
        if (names->as_array().size() < 2) names->refuse("meets needs two or more features or faces");
        for (const Value& name : names->items) {
            const auto [feature, face] = Reference::from(name.as_string());
            const Reference& reference =
                proviso.meeting.emplace_back(Reference{sibling_of(item.id, feature), face});
            if (reference.item == item.id) name.refuse(item.id + " cannot refer to itself");
            named.mentions.push_back({face.empty() ? Mention::Kind::feature : Mention::Kind::face, reference,
                                      "when", name.where()});
            named.parents.insert(reference.item);
        }
    } else {
        named =
            define(Role::constraint, constraint_of(item.id, is_table ? given.at("holds") : given), library);
        proviso.comparison = named.conditions.front();
    }
    for (const Mention& mention : named.mentions) proviso.inputs.insert(mention.reference.item);
    add_mentions(named, item);
    return proviso;
}

Definition constraint_by_cases(const Value& plain, const Value& when, const Library& library, bool holds) {
    if (when.type == Value::Type::array) when.refuse("a constraint has only one condition");
    if (when.type == Value::Type::table) allow_only(when, {"holds", "meets"});
    Definition full = define(Role::constraint, plain, library);
    if (holds) return full;
    Definition idle =
        define(Role::constraint, constraint_of(plain.key, typed_value("0 <= 0", plain.key)), library);
    add_mentions(full, idle);
    return idle;
}

Definition feature_by_cases(const Value& plain, const std::vector<const Value*>& cases,
                            const Library& library, const std::vector<bool>& holding) {
    Value entry = plain;
    std::set<std::string> taken;
    for (std::size_t i = 0; i < cases.size(); ++i) {
        if (cases[i]->type != Value::Type::table)
            cases[i]->refuse(R"(a feature's when is a table, as { holds = "base.height > 9", depth = 5 })");
        if (!holding[i]) continue;
        entry = with_case(std::move(entry), *cases[i]);
        for (const Value& item : cases[i]->items) taken.insert(item.key);
    }
    Definition made = define(Role::feature, entry, library);
    // What a case gives is never written back, so it must not give way.
    for (Variable& variable : made.variables) {
        if (!taken.contains(Reference::from(variable.name).item)) continue;
        variable.is_written = false;
        if (variable.firmness != Firmness::pose) variable.firmness = Firmness::fixed;
    }
    add_mentions(define(Role::feature, plain, library), made);
    for (const Value* each : cases)
        add_mentions(define(Role::feature, with_case(plain, *each), library), made);
    return made;
}

}  // namespace

Definition define_by_cases(Role role, const Value& entry, const Library& library,
                           const std::vector<bool>& holding) {
    Value plain = entry;
    erase_path(plain, "when");
    const Value& when = entry.at("when");
    const std::vector<const Value*> cases = one_or_many(&when);
    std::vector<bool> holds = holding;
    holds.resize(std::max<std::size_t>(cases.size(), 1));
    Definition made = role == Role::constraint ? constraint_by_cases(plain, when, library, holds.front())
                                               : feature_by_cases(plain, cases, library, holds);
    for (const Value* each : cases)
        made.provisos.push_back(std::make_shared<const Proviso>(proviso_of(*each, library, made)));
    return made;
}

}  // namespace unmill::design
