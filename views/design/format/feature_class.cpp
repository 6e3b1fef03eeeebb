#include <fmt/core.h>

#include <algorithm>

#include "views/design/format/library.h"
#include "views/design/format/specify.h"
#include "views/design/hierarchy/members.h"
#include "views/design/relations/reading.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

std::vector<std::string> strings_of(const Value& value) {
    std::vector<std::string> strings;
    for (const Value* item : one_or_many(&value)) strings.push_back(item->as_string());
    return strings;
}

/// Those that are inherited count too.
void check_limits_agree(const Parameter& parameter, const Value& table) {
    using enum Condition::Comparison;
    for (const auto& [lower_key, lower] : parameter.limits) {
        if (lower.comparison != greater && lower.comparison != at_least) continue;
        for (const auto& [upper_key, upper] : parameter.limits) {
            if (upper.comparison != less && upper.comparison != at_most) continue;
            const double low = *lower.right.constant(), high = *upper.right.constant();
            if (low > high || (low == high && (lower.comparison == greater || upper.comparison == less)))
                table.refuse(
                    fmt::format("the limits contradict each other: {} and {}", lower.text, upper.text));
        }
    }
}

void amend(Parameter& parameter, const Value& table) {
    using enum Condition::Comparison;
    struct Limit {
        const char *key, *sign;
        Condition::Comparison comparison;
    };
    allow_only(table, {"default", "above", "min", "max", "below", "between"});
    const Binder no_names = [](const std::string& name, const Value& where) -> Reference {
        where.refuse(fmt::format("{} must be a number; put a condition on \"{}\" among the constraints",
                                 where.key, name));
    };
    if (const Value* value = table.find("default"))
        parameter.fallback = read_expression(*value, no_names).constant();
    for (const Limit& limit : {Limit{"above", ">", greater},
                               {"min", ">=", at_least},
                               {"max", "<=", at_most},
                               {"below", "<", less}}) {
        const Value* value = table.find(limit.key);
        if (value == nullptr) continue;
        const Expression bound = read_expression(*value, no_names);
        parameter.limits[limit.key] = {
            Expression(Reference{"", parameter.name}), bound, limit.comparison,
            fmt::format("{} {} {}", parameter.name, limit.sign, in_words(*bound.constant()))};
    }
    check_limits_agree(parameter, table);
    if (const Value* faces = table.find("between")) {
        parameter.between = strings_of(*faces);
        if (parameter.between.size() != 2) faces->refuse("between needs two faces");
    }
}

/// In the order of Composition.
std::vector<std::string> composition_names() { return {"union", "difference", "intersection"}; }

void read_parameters(const Value& parameters, FeatureClass& made) {
    for (const Value& table : parameters.as_table()) {
        check_name(table.key, table);
        if (is_reserved_key(table.key))
            table.refuse(fmt::format("a parameter cannot be named {}", table.key));
        auto found = std::ranges::find(made.parameters, table.key, &Parameter::name);
        if (found == made.parameters.end()) found = made.parameters.insert(found, {table.key});
        amend(*found, table);
    }
}

void read_interface(const Value& interface, FeatureClass& made) {
    allow_only(interface, {"attach", "parameters", "stands_alone", "round"});
    if (const Value* flag = interface.find("round")) made.is_round = flag->as_boolean();
    if (const Value* faces = interface.find("attach")) made.attach = strings_of(*faces);
    if (const Value* flag = interface.find("stands_alone")) made.stands_alone = flag->as_boolean();
    if (const Value* names = interface.find("parameters")) {
        made.settable = strings_of(*names);
        for (const std::string& name : *made.settable) made.binder()(name, *names);
    }
}

void complete(const Value& table, FeatureClass& made) {
    made.shape = nullptr;
    if (made.is_abstract) return;
    if (made.is_compound()) return give_datums(table, made);
    if (made.composition) {
        made.shape = std::make_shared<const Shape>();
        return;
    }
    if (made.shapes.empty() && !made.is_datum())
        table.refuse(fmt::format("the class {} has no shapes", made.name));
    if (std::ranges::none_of(made.shapes, lacks_profile)) {
        made.shape =
            std::make_shared<const Shape>(read_shape(made.shapes, made.datums, made.binder(), nullptr));
        made.check_faces(*made.shape, table);
    }
    if (!made.nature && !made.is_datum() && !(made.shape && made.shape->blend))
        table.refuse(fmt::format("the class {} has no nature", made.name));
}

}  // namespace

std::string name_of(Composition composition) {
    return composition_names()[static_cast<std::size_t>(composition)];
}

Binder FeatureClass::binder() const {
    std::vector<std::string> names(parameters.size());
    std::ranges::transform(parameters, names.begin(), &Parameter::name);
    return [names](const std::string& given, const Value& where) {
        if (std::ranges::find(names, given) == names.end())
            where.refuse(text::unknown_name("parameter", given, names));
        return Reference{"", given};
    };
}

void FeatureClass::check_faces(const Shape& made, const Value& where) const {
    const auto check = [&](const std::string& face, bool must_be_flat) {
        if (is_compound() && !made.entities.contains(face))
            where.refuse(fmt::format("in the class {}: {}", name,
                                     text::unknown_name("datum", face, keys_of(made.entities))));
        if (!is_compound() && !made.faces.contains(face))
            where.refuse(fmt::format(
                "in the class {}: {}", name,
                text::unknown_name("face", face, std::vector(made.faces.begin(), made.faces.end()))));
        if (must_be_flat &&
            (!made.entities.contains(face) || made.entities.at(face).kind != Entity::Kind::plane))
            where.refuse(fmt::format("in the class {}: the face {} is not flat", name, face));
    };
    for (const auto& entry : validity.boundary) check(entry.first, false);
    for (const std::string& face : attach) check(face, false);
    for (const Parameter& parameter : parameters) {
        const bool is_radial = std::ranges::all_of(parameter.between, [&](const std::string& face) {
            return made.entities.contains(face) && made.entities.at(face).radius;
        });
        for (const std::string& face : parameter.between) check(face, !is_radial);
        if (made.entities.contains(parameter.name))
            where.refuse(
                fmt::format("in the class {}: {} names both a parameter and a face", name, parameter.name));
    }
    for (const auto& entry : made.entities)
        if (is_reserved_key(entry.first))
            where.refuse(fmt::format("a face or datum cannot be named {}", entry.first));
}

FeatureClass read_class(const Value& table, FeatureClass inherited) {
    allow_only(table, {"inherits", "abstract", "type", "nature", "parameters", "constraints", "shapes",
                       "datums", "boundary", "forbid", "allow", "interface", "features", "composition",
                       "volumes", "tolerances", "attributes", "relations"});
    FeatureClass made = std::move(inherited);
    made.name = table.key;
    made.is_abstract = table.find("abstract") != nullptr && table.at("abstract").as_boolean();
    if (const Value* type = table.find("type")) made.type = type->as_string();
    if (made.type.empty() && !made.is_abstract) made.type = made.name;
    if (const Value* nature = table.find("nature"))
        made.nature = static_cast<Nature>(read_choice(*nature, "nature", {"additive", "subtractive"}));
    if (const Value* parameters = table.find("parameters")) read_parameters(*parameters, made);
    if (const Value* kind = table.find("composition"))
        made.composition = static_cast<Composition>(read_choice(*kind, "composition", composition_names()));
    read_members(table, made);
    for (const Value* shape : one_or_many(table.find("shapes"))) made.shapes.push_back(*shape);
    if (const Value* datums = table.find("datums"))
        std::ranges::copy(datums->as_table(), std::back_inserter(made.datums));
    if (const Value* interface = table.find("interface")) read_interface(*interface, made);
    complete(table, made);
    read_class_relations(table, made);
    made.validity.amend(table, made.shape.get());
    made.validity.amend_zones(table, made.binder());
    amend(made.specification, table, made.parameters);
    return made;
}

}  // namespace unmill::design
