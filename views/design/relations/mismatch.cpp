#include "views/design/relations/mismatch.h"

#include <fmt/core.h>

namespace unmill::design {
namespace {

using Form = Entity::Form;
using Kind = Relation::Kind;

struct Named {
    std::string name;
    Form form;
    Entity::Kind kind;

    bool is_flat() const { return kind == Entity::Kind::plane; }
    bool is_point() const { return kind == Entity::Kind::point; }
};

std::string no_quadric(const Named& each) {
    return fmt::format("{} is no plane, quadric or conic, and only stands for its axis", each.name);
}

std::string for_attach(const Named& a, const Named& b) {
    if (a.is_point() || b.is_point() || a.is_flat() == b.is_flat()) return "";
    return fmt::format(
        "{} cannot be attached to {}: only one of them is flat; use tangent, or parallel and a distance "
        "from the axis",
        a.name, b.name);
}

std::string for_coincident(const Named& a, const Named& b) {
    if (a.form == Form::revolved || b.form == Form::revolved)
        return no_quadric(a.form == Form::revolved ? a : b);
    if (a.form == b.form || a.form == Form::point || b.form == Form::point) return "";
    return fmt::format("{} and {} cannot coincide: their forms are {} and {}", a.name, b.name,
                       name_of(a.form), name_of(b.form));
}

std::string for_concentric(const Named& a, const Named& b) {
    const auto is_centre_of = [](const Named& point, const Named& other) {
        return point.form == Form::point && has_radii(other.form) && other.form != Form::cylinder;
    };
    if ((a.form == b.form && has_radii(a.form)) || is_centre_of(a, b) || is_centre_of(b, a)) return "";
    return fmt::format(
        "{} and {} cannot be concentric: that takes two quadrics or conics of one form, or one and its "
        "centre; use coaxial",
        a.name, b.name);
}

std::string for_coaxial(const Named& a, const Named& b) {
    for (const Named* each : {&a, &b})
        if (each->form == Form::plane) return fmt::format("{} is flat, so it has no axis", each->name);
    return a.is_point() && b.is_point() ? fmt::format("neither {} nor {} has an axis", a.name, b.name) : "";
}

std::string for_tangent(const Named& a, const Named& b, Relation::Side side) {
    for (const Named* each : {&a, &b}) {
        if (each->form == Form::revolved) return no_quadric(*each);
        if (each->form == Form::point) return fmt::format("{} is a point; use coincident", each->name);
    }
    if (!has_radii(a.form) && !has_radii(b.form))
        return fmt::format("neither {} nor {} is curved", a.name, b.name);
    if (side == Relation::Side::outside || a.form == Form::plane || b.form == Form::plane) return "";
    const Named &outer = side == Relation::Side::inside ? b : a, &inner = &outer == &a ? b : a;
    if (is_quadric(outer.form) || (is_conic(outer.form) && !is_quadric(inner.form))) return "";
    return fmt::format("{} is a curve, so {} cannot be inside it", outer.name, inner.name);
}

std::string for_coplanar(const Named& a, const Named& b) {
    if (a.is_flat() || b.is_flat() || (!a.is_point() && !b.is_point())) return "";
    return fmt::format("neither {} nor {} is flat; use coincident or coaxial", a.name, b.name);
}

std::string for_space_curve(const Relation& relation, const Entity& subject, const Named& a, const Named& b) {
    const bool lies_on = relation.kind == Kind::attach || relation.kind == Kind::coincident;
    if (is_open_curve(subject) && !relation.key.empty() && !relation.is_intrinsic())
        return lies_on && (b.form == Form::plane || is_quadric(b.form))
                   ? ""
                   : fmt::format("{} must be coincident with two planes or quadrics", a.name);
    if ((lies_on || relation.kind == Kind::watch) && (a.form == Form::point || b.form == Form::point))
        return "";
    return fmt::format("{} is a space curve, whose only relation is that a point is coincident with it",
                       a.form == Form::space_curve ? a.name : b.name);
}

}  // namespace

std::string mismatch_of(const Relation& relation, const Entity& subject, const Entity& target) {
    const Named a{relation.subject.text(), subject.form(), subject.kind},
        b{relation.target.text(), target.form(), target.kind};
    if (a.form == Form::space_curve || b.form == Form::space_curve)
        return for_space_curve(relation, subject, a, b);
    switch (relation.kind) {
        case Kind::attach:
            return a.form == Form::point || b.form == Form::point ? for_coincident(a, b) : for_attach(a, b);
        case Kind::coincident: return for_coincident(a, b);
        case Kind::concentric: return for_concentric(a, b);
        case Kind::coaxial: return for_coaxial(a, b);
        case Kind::tangent: return for_tangent(a, b, relation.side);
        case Kind::coplanar: return for_coplanar(a, b);
        case Kind::perpendicular:
        case Kind::intersecting:
            return a.is_point() || b.is_point()
                       ? fmt::format("{} has no direction", a.is_point() ? a.name : b.name)
                       : "";
        case Kind::parallel:
        case Kind::watch: break;
    }
    return "";
}

}  // namespace unmill::design
