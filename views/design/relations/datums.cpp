#include "views/design/relations/datums.h"

#include <fmt/core.h>

#include <algorithm>

#include "views/text/words.h"

namespace unmill::design {
namespace {

using Form = Entity::Form;

TripleFormula triple_in(const Value& value, const Binder& binder) {
    const std::vector<Expression> parts = read_expressions(value, 3, binder);
    return {parts[0], parts[1], parts[2]};
}

/// A plane, an axis or a point.
Entity linear_datum(const Value& table, const Binder& binder) {
    const Value *normal = table.find("normal"), *direction = table.find("direction");
    allow_only(table, {"point", "form", normal != nullptr ? "normal" : "direction"});
    Entity datum{Entity::Kind::point, triple_in(table.at("point"), binder), {0, 0, 1}, false};
    if (normal == nullptr && direction == nullptr) return datum;
    datum.kind = normal != nullptr ? Entity::Kind::plane : Entity::Kind::axis;
    datum.direction = triple_in(normal != nullptr ? *normal : *direction, binder);
    return datum;
}

Entity curved_datum(const Value& table, Form form, const Binder& binder) {
    const Value* radius = table.find("radius");
    allow_only(table, {"form", "point", "direction", "x_direction", radius != nullptr ? "radius" : "radii"});
    const auto triple = [&](const char* key, const TripleFormula& fallback) {
        return table.find(key) != nullptr ? triple_in(table.at(key), binder) : fallback;
    };
    const std::size_t count = form == Form::ellipsoid || form == Form::hyperboloid ? 3 : 2;
    Entity datum{is_conic(form) ? Entity::Kind::plane : Entity::Kind::axis, triple("point", {}),
                 triple("direction", {0, 0, 1}), false};
    Entity::Algebra algebra{form, radius != nullptr ? std::vector(count, read_expression(*radius, binder))
                                                    : read_expressions(table.at("radii"), count, binder)};
    const std::vector<Expression>& radii = algebra.radii;
    if (std::ranges::any_of(radii, [](const Expression& each) { return each.constant().value_or(1) <= 0; }))
        table.refuse(fmt::format("the radii of {} must be above 0", table.key));
    if (form == Form::hyperbola || radii[0] != radii[1]) {
        if (table.find("direction") != nullptr && table.find("x_direction") == nullptr)
            table.refuse(fmt::format("{} is not round, so its direction needs an x_direction", table.key));
        algebra.x_direction = triple("x_direction", {1, 0, 0});
    } else if (form == Form::cylinder) {
        datum.radius = radii[0];
    } else if (form == Form::ellipsoid && radii[0] == radii[2]) {
        datum.kind = Entity::Kind::point;
    }
    datum.algebra = std::move(algebra);
    return datum;
}

Entity space_curve(const Value& table) {
    allow_only(table, {"form", "surfaces"});
    Entity::Algebra algebra{Form::space_curve};
    for (const Value* name : one_or_many(table.find("surfaces")))
        algebra.surfaces.push_back(name->as_string());
    if (table.find("surfaces") != nullptr && algebra.surfaces.size() != 2)
        table.refuse("surfaces needs two names");
    return {Entity::Kind::point, {}, {0, 0, 1}, false, {}, algebra};
}

Entity datum_of(const Value& table, const Binder& binder) {
    const Value* name = table.find("form");
    if (name == nullptr) return linear_datum(table, binder);
    constexpr std::array forms{Form::ellipse,  Form::hyperbola, Form::space_curve,
                               Form::cylinder, Form::ellipsoid, Form::hyperboloid};
    std::vector<std::string> names(forms.size());
    std::ranges::transform(forms, names.begin(), [](Form form) { return name_of(form); });
    const Form form = forms.at(read_choice(*name, "form", names));
    return form == Form::space_curve ? space_curve(table) : curved_datum(table, form, binder);
}

void check_surfaces(const Value& table, const Shape& shape) {
    for (const Value* name : one_or_many(table.find("surfaces"))) {
        const auto found = shape.entities.find(name->string);
        if (found == shape.entities.end()) {
            std::vector<std::string> known;
            for (const auto& entry : shape.entities) known.push_back(entry.first);
            name->refuse(text::unknown_name("face", name->string, known));
        }
        if (found->second.form() != Form::plane && !is_quadric(found->second.form()))
            name->refuse(name->string + " is not a plane or a quadric");
    }
}

}  // namespace

std::string_view name_of(Entity::Form form) {
    constexpr std::array names{"point", "line",     "ellipse",   "hyperbola",   "space_curve",
                               "plane", "cylinder", "ellipsoid", "hyperboloid", "revolved"};
    return names.at(static_cast<std::size_t>(form));
}

void read_datums(const std::vector<Value>& datums, const Binder& binder, Shape& shape) {
    for (const Value& datum : datums) {
        if (shape.faces.contains(datum.key) || shape.blend || !is_plain_name(datum.key))
            datum.refuse(fmt::format("this class cannot have a datum named \"{}\"", datum.key));
        shape.entities[datum.key] = datum_of(datum, binder);
    }
    for (const Value& datum : datums) check_surfaces(datum, shape);
}

}  // namespace unmill::design
