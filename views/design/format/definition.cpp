#include "views/design/format/definition.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "views/design/format/specify.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/provisos.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/objects/given.h"
#include "views/design/objects/links.h"
#include "views/design/relations/reading.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

constexpr std::array origin_names{"origin.x", "origin.y", "origin.z"};

class Definer {
public:
    Definer(Role role, const Value& entry) : entry_(entry) {
        made_.id = entry.key;
        made_.role = role;
    }

    Definition parameter() {
        made_.variables = {{"", read_expression(entry_, binder("")), Firmness::parameter, true}};
        return std::move(made_);
    }

    Definition constraint() {
        if (const Value* condition = entry_.find("require")) {
            allow_only(entry_, {"require", "overrules"});
            made_.conditions = {read_condition(*condition, binder("require"))};
        } else if (entry_.find("place") != nullptr || entry_.find("watch") != nullptr) {
            read_model_relation(entry_, naming(), made_);
        } else {
            entry_.refuse(
                fmt::format("the constraint {} needs \"require\", \"place\" or \"watch\"", made_.id));
        }
        for (const Value* key : one_or_many(entry_.find("overrules"))) {
            if (!made_.ties()) key->refuse("an inequality moves nothing, so it cannot overrule");
            made_.overrules.push_back(mention(Mention::Kind::key, *key, "overrules"));
        }
        return std::move(made_);
    }

    Definition feature(const Library& library) {
        read_type(library);
        read_frame();
        read_variables();
        made_.conditions = made_.type->constraints;
        made_.validity = made_.type->validity;
        made_.validity.amend(entry_, made_.shape.get());
        read_shape_keys();
        if (made_.has_pose()) read_placements(entry_, naming(), made_);
        place_at_lender(entry_, naming(), made_);
        read_repetition(entry_, naming(), made_);
        made_.has_pose() ? read_pose() : made_.type->composition ? read_operands() : read_edges();
        made_.specification = made_.type->specification;
        amend(made_.specification, entry_, made_.variables);
        for (const Value* other : one_or_many(entry_.find("prevails_over"))) {
            const std::string id = sibling_of(made_.id, other->as_string());
            if (id == made_.id) other->refuse(made_.id + " cannot prevail over itself");
            made_.mentions.push_back({Mention::Kind::feature, {id, ""}, "prevails_over", other->where()});
            made_.prevails_over.insert(id);
        }
        return std::move(made_);
    }

private:
    /// A bare name is the feature's own parameter, unless that is the one being given; else the model's.
    Binder binder(const std::string& key) {
        return [this, key](const std::string& name, const Value& where) {
            const bool is_own = made_.type && name != key &&
                                (key != "profile" || lenders_in(entry_).empty()) &&
                                std::ranges::find(made_.type->parameters, name, &Parameter::name) !=
                                    made_.type->parameters.end();
            Reference reference = is_own ? Reference{made_.id, name} : seen_from(made_.id, name);
            made_.mentions.push_back({Mention::Kind::variable, reference, key, where.where()});
            if (reference.item != made_.id) made_.parents.insert(reference.item);
            return reference;
        };
    }

    Reference mention(Mention::Kind kind, const Value& value, const std::string& key) {
        Reference reference = seen_from(made_.id, value.as_string());
        if (reference.name.empty())
            value.refuse(
                fmt::format("{} must name a feature and a part of it, as \"base.top\" does", value.key));
        if (reference.item == made_.id) value.refuse(fmt::format("{} cannot refer to itself", made_.id));
        made_.mentions.push_back({kind, reference, key, value.where()});
        made_.parents.insert(reference.item);
        return reference;
    }

    Naming naming() {
        return {[this](const std::string& key) { return binder(key); },
                [this](const Value& name, const std::string& key) {
                    return mention(Mention::Kind::entity, name, key);
                }};
    }

    void depend_on(const std::string& feature, const std::string& key, const Value& where) {
        made_.mentions.push_back({Mention::Kind::feature, {feature, ""}, key, where.where()});
        made_.parents.insert(feature);
    }

    void read_type(const Library& library) {
        std::vector<std::string> names;
        for (const auto& [name, type] : library)
            if (!type->is_abstract) names.push_back(name);
        made_.type = library.at(names[read_choice(entry_.at("class"), "class", names)]);
        const FeatureClass& type = *made_.type;
        made_.shape = type.shape;
        std::vector<std::string> keys{"class",   "boundary",  "allow",  "forbid",  "prevails_over",
                                      "pattern", "instances", "within", "formerly"};
        keys.insert(keys.end(), {"extent", "volumes", "tolerances", "attributes"});
        if (!made_.shape) read_open_shape(keys);
        made_.has_pose()   ? keys.insert(keys.end(), {"origin", "x_axis", "y_axis", "z_axis", "relations"})
        : type.composition ? keys.insert(keys.end(), {"of", "nature"})
                           : keys.insert(keys.end(), {"edges", "until"});
        std::ranges::copy(keys_of(made_.shape->entities), std::back_inserter(keys));
        for (const Parameter& parameter : type.parameters) {
            if (!type.settable || std::ranges::find(*type.settable, parameter.name) != type.settable->end())
                keys.push_back(parameter.name);
            else if (const Value* value = entry_.find(parameter.name))
                value->refuse(
                    fmt::format("{} is not in the interface of the class {}", parameter.name, type.name));
        }
        entry_.allow_only(keys);
    }

    /// For a class that leaves some of its shape to each feature. Adds the keys that give that.
    void read_open_shape(std::vector<std::string>& keys) {
        const FeatureClass& type = *made_.type;
        const Value drawn = with_loans(entry_);
        const GivenProfile given{drawn, binder("profile")};
        made_.shape = std::make_shared<const Shape>(
            read_shape(type.shapes, datums_for(type, entry_), type.binder(), &given));
        type.check_faces(*made_.shape, entry_);
        for (const Value* name : lenders_in(entry_))
            depend_on(sibling_of(made_.id, name->string), name->key, *name);
        if (const Given* own = made_.shape->given.get()) {
            for (const Value& face : own->borrowed) mention(Mention::Kind::face, face, "faces");
            std::ranges::copy(own->keys, std::back_inserter(keys));
        } else {
            keys.insert(keys.end(), {"profile", "holes"});
            if (!std::ranges::all_of(made_.shape->sweeps, &std::vector<Stop>::empty, &Sweep::path))
                keys.emplace_back("path");
        }
        made_.shape_follows_parents = !made_.parents.empty() || made_.shape->given;
    }

    /// Its sketches' unknowns and equations, its extent, and the volumes beside it.
    void read_shape_keys() {
        for (const Unknown& unknown : made_.shape->unknowns)
            made_.variables.push_back({.name = unknown.name, .guess = unknown.guess});
        std::ranges::copy(made_.shape->equations, std::back_inserter(made_.conditions));
        read_reach(
            entry_, [&](const Value& face) { return mention(Mention::Kind::entity, face, "extent"); }, made_);
        made_.validity.amend_zones(entry_, binder("volumes"));
        if (entry_.find("volumes") != nullptr) made_.shape_follows_parents = true;
        for (const auto& [name, zone] : made_.validity.zones)
            if (made_.type->is_compound() || (zone.shape && !made_.has_pose()))
                entry_.refuse(fmt::format(
                    "the volume {} of {} must be given to a feature with a shape and a pose of its own", name,
                    made_.id));
    }

    void read_frame() {
        const Value* within = entry_.find("within");
        made_.frame = within != nullptr ? sibling_of(made_.id, within->as_string()) : enclosing(made_.id);
        if (within != nullptr && made_.frame == made_.id)
            within->refuse(made_.id + " cannot be within itself");
        if (within != nullptr) depend_on(made_.frame, "within", *within);
        if (within == nullptr && !made_.frame.empty() && made_.has_pose())
            depend_on(made_.frame, "class", entry_);
        if (const Value* formerly = entry_.find("formerly")) check_name(formerly->as_string(), *formerly);
    }

    void read_variables() {
        for (const Parameter& parameter : made_.type->parameters) {
            if (const Value* value = entry_.find(parameter.name))
                made_.variables.push_back(
                    {parameter.name, read_expression(*value, binder(parameter.name)), Firmness::size, true});
            else
                made_.variables.push_back({parameter.name, parameter.fallback, Firmness::fallback});
        }
    }

    void read_pose() {
        const Value* origin = entry_.find("origin");
        const FeatureClass& type = *made_.type;
        const bool is_at_home =
            type.is_datum() ||
            ((type.stands_alone || (type.is_compound() && type.attach.empty())) && made_.relations.empty());
        std::vector<Expression> point(3);
        if (origin != nullptr) point = read_expressions(*origin, 3, binder("origin"));
        for (std::size_t i = 0; i < point.size(); ++i)
            made_.variables.push_back(
                {origin_names[i], origin != nullptr || is_at_home ? std::optional(point[i]) : std::nullopt,
                 Firmness::pose, origin != nullptr});
        // The last three variables are always in the model's coordinates.
        if (!made_.frame.empty())
            for (const char* name : {"origin.model.x", "origin.model.y", "origin.model.z"})
                made_.variables.push_back({name, std::nullopt, Firmness::pose});
        made_.states_x_axis = entry_.find("x_axis") != nullptr;
        const std::array<Triple, 3> axes = read_handed_axes(entry_);
        if (origin != nullptr || is_at_home || made_.states_x_axis || entry_.find("z_axis") != nullptr)
            made_.axes = axes;
        if (!made_.shape->can_mirror && axes != read_axes(entry_))
            entry_.at("y_axis").refuse("only a shape that is one box can have left-handed axes");
    }

    void read_operands() {
        const Value& names = entry_.at("of");
        if (names.as_array().size() < 2) names.refuse("of needs two or more features");
        for (const Value& name : names.items) {
            const std::string id = sibling_of(made_.id, name.as_string());
            if (id == made_.id || std::ranges::count(made_.operands, id) > 0)
                name.refuse(fmt::format("{} cannot be an operand of {}{}", id, made_.id,
                                        id == made_.id ? "" : " twice"));
            if (is_derived(name.string))
                name.refuse(fmt::format("an operand is a whole feature, such as {}", outermost(name.string)));
            depend_on(made_.operands.emplace_back(id), "of", name);
        }
        if (const Value* nature = entry_.find("nature"))
            made_.nature = static_cast<Nature>(read_choice(*nature, "nature", {"additive", "subtractive"}));
        made_.shape_follows_parents = true;
    }

    void read_edges() {
        const Value& edges = entry_.at("edges");
        const bool is_one = edges.as_array().empty() || edges.items.front().type != Value::Type::array;
        for (const Value* edge : is_one ? std::vector{&edges} : one_or_many(&edges)) {
            if (edge->as_array().size() != 2)
                edge->refuse(R"(an edge is two faces, as ["base.top", "base.front"])");
            made_.edges.push_back({mention(Mention::Kind::face, edge->items[0], "edges"),
                                   mention(Mention::Kind::face, edge->items[1], "edges")});
        }
        for (const Value* face : one_or_many(entry_.find("until")))
            made_.until.push_back(mention(Mention::Kind::entity, *face, "until"));
        made_.shape_follows_parents = true;
    }

    const Value& entry_;
    Definition made_;
};

}  // namespace

std::optional<std::size_t> Definition::place_of(const std::string& variable) const {
    const auto found = std::ranges::find(variables, variable, &Variable::name);
    return found == variables.end() ? std::nullopt : std::optional<std::size_t>(found - variables.begin());
}

const Relation* Definition::attachment_of(const std::string& face) const {
    if (copy) return copy->original->attachment_of(face);
    const auto found = std::ranges::find_if(relations, [&](const Relation& relation) {
        return relation.kind == Relation::Kind::attach && relation.subject.name == face;
    });
    return found == relations.end() ? nullptr : &*found;
}

// The other two axes decide the y axis, but for its way round.
std::array<Triple, 3> read_handed_axes(const Value& table) {
    std::array<Triple, 3> axes = read_axes(table);
    const Value* y_axis = table.find("y_axis");
    if (y_axis == nullptr) return axes;
    if (table.find("x_axis") == nullptr) y_axis->refuse("y_axis needs x_axis");
    const Triple wanted = read_direction(*y_axis);
    Triple& y = axes[1];
    if (std::inner_product(y.begin(), y.end(), wanted.begin(), 0.0) < 0)
        std::ranges::transform(y, y.begin(), std::negate());
    return axes;
}

Definition define(Role role, const Value& entry, const Library& library, const std::vector<bool>& holding) {
    if (role != Role::parameter && entry.find("when") != nullptr)
        return define_by_cases(role, entry, library, holding);
    Definer definer(role, entry);
    if (role == Role::feature) return definer.feature(library);
    return role == Role::constraint ? definer.constraint() : definer.parameter();
}

}  // namespace unmill::design
