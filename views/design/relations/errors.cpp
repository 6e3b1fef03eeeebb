#include "views/design/relations/errors.h"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "views/design/format/precision.h"
#include "views/design/relations/contact.h"

namespace unmill::design {
namespace {

using Form = Entity::Form;
using Kind = Relation::Kind;
using Errors = std::vector<Dual>;

bool is_curve(const Figure& figure) { return figure.form == Form::line || is_conic(figure.form); }

/// A spherical face stands for the axis that it was revolved about, but any other would give the same one.
bool is_sphere(const Figure& figure) {
    return figure.form == Form::ellipsoid && figure.is_round &&
           std::abs(figure.radii[0].value - figure.radii[2].value) <= grain;
}

/// Attached cylinders or conics are one, and a point lies on what it is attached to. Other entities share
/// their plane or axis.
Kind meaning_of(const Relation& relation, const Figure& a, const Figure& b) {
    if (relation.kind != Kind::attach) return relation.kind;
    if (a.form == Form::point || b.form == Form::point ||
        (a.form == b.form && (a.form == Form::cylinder || is_conic(a.form) || a.is_point() || b.is_point())))
        return Kind::coincident;
    return a.is_flat || b.is_flat ? Kind::coplanar : Kind::coaxial;
}

/// As if they were parallel.
Dual offset_between(const Figure& subject, const Figure& target) {
    const DualTriple apart = subject.point - target.point;
    if (target.is_flat) return -target.outward * dot(apart, target.direction);
    if (subject.is_flat) return dot(apart, subject.direction);
    if (subject.is_point() || target.is_point()) return axis_distance(subject, target);
    return length_of({dot(apart, subject.squares[0]), dot(apart, subject.squares[1])});
}

void share_axis(const Figure& subject, const Figure& target, Errors& errors) {
    for (const DualTriple& square : (subject.is_point() ? target : subject).squares)
        errors.push_back(dot(subject.point - target.point, square));
}

void share_centre(const Figure& subject, const Figure& target, Errors& errors) {
    if (subject.form == Form::cylinder || subject.form == Form::line)
        return share_axis(subject, target, errors);
    for (const Dual& part : subject.point - target.point) errors.push_back(part);
}

void lie_on(const DualTriple& point, const Figure& figure, Errors& errors) {
    const DualTriple apart = point - figure.point;
    if (figure.form == Form::point) errors.insert(errors.end(), apart.begin(), apart.end());
    if (figure.form == Form::line)
        for (const DualTriple& square : figure.squares) errors.push_back(dot(apart, square));
    if (figure.is_flat) errors.push_back(dot(apart, figure.direction));
    if (has_radii(figure.form)) errors.push_back(signed_distance(figure, point));
    for (const Figure& surface : figure.surfaces) lie_on(point, surface, errors);
}

void coincide(const Figure& subject, const Figure& target, Errors& errors) {
    if (subject.form == Form::point) return lie_on(subject.point, target, errors);
    if (target.form == Form::point) return lie_on(target.point, subject, errors);
    if (subject.form == Form::plane) return errors.push_back(offset_between(subject, target));
    share_centre(subject, target, errors);
    for (std::size_t i = 0; i < subject.radii.size(); ++i)
        errors.push_back(subject.radii[i] - target.radii[i]);
}

void share_plane(const Figure& subject, const Figure& target, Errors& errors) {
    errors.push_back(subject.is_flat || target.is_flat
                         ? offset_between(subject, target)
                         : dot(subject.point - target.point, cross(subject.direction, target.direction)));
}

/// Two planes or two axes are parallel when their directions are; one of each, when those are square.
Alignment parallel(const Figure& a, const Figure& b) {
    return a.is_flat == b.is_flat ? Alignment{true} : Alignment{false, 0};
}

Alignment tangent_alignment(const Figure& a, const Figure& b, Relation::Side side) {
    const auto is_straight = [](const Figure& each) {
        return each.form == Form::cylinder || each.form == Form::line;
    };
    const bool is_along = (is_curve(a) && is_curve(b)) || (a.form == Form::plane && is_straight(b)) ||
                          (b.form == Form::plane && is_straight(a)) ||
                          (side != Relation::Side::outside && is_straight(a) && is_straight(b));
    return is_along ? parallel(a, b) : Alignment();
}

/// Whether a plane or axis is parallel to another, or one lies along the other.
bool run_alike(const Figure& a, const Figure& b) {
    return a.is_flat == b.is_flat ? are_parallel(a, b)
                                  : lever * std::abs(dot(a.direction, b.direction).value) <= slack;
}

}  // namespace

Alignment alignment_of(const Relation& relation, const Figure& subject, const Figure& target) {
    if (subject.is_point() || target.is_point()) return {};
    const bool are_alike = subject.is_flat == target.is_flat;
    switch (meaning_of(relation, subject, target)) {
        case Kind::tangent: return tangent_alignment(subject, target, relation.side);
        case Kind::coplanar:
            return subject.is_flat || target.is_flat ? parallel(subject, target) : Alignment();
        case Kind::parallel: return parallel(subject, target);
        case Kind::perpendicular: return are_alike ? Alignment{false, 0} : Alignment{true};
        case Kind::intersecting:
            if (relation.is_derived) return {};
            return {false, Expression(are_alike ? "cos" : "sin", {*relation.measure})};
        case Kind::watch: return {};
        case Kind::coincident:
        case Kind::concentric: return {!is_sphere(target)};
        default: return {true};
    }
}

bool aligns_x(const Relation& relation, const Figure& subject, const Figure& target) {
    const Kind kind = meaning_of(relation, subject, target);
    const auto is_oval = [](const Figure& each) {
        return each.form == Form::hyperbola || std::abs(each.radii[0].value - each.radii[1].value) > slack;
    };
    return (kind == Kind::coincident || kind == Kind::concentric) && !subject.is_round && !target.is_round &&
           is_oval(target);
}

void add_errors(const Relation& relation, const Figure& subject, const Figure& target,
                const Expression::Lookup& value_of, Errors& errors) {
    // Such relations only say which surfaces a space curve has.
    if (subject.form == Form::space_curve && target.form != Form::point) return;
    const Alignment alignment = alignment_of(relation, subject, target);
    if (alignment.is_parallel)
        for (const DualTriple& square : subject.squares)
            errors.push_back(lever * dot(square, target.direction));
    if (alignment.cosine)
        errors.push_back(lever * (target.outward * dot(subject.direction, target.direction) -
                                  alignment.cosine->evaluate(value_of)));
    if (aligns_x(relation, subject, target))
        errors.push_back(lever * dot(subject.squares[1], target.squares[0]));

    const Dual measure = relation.measure.value_or(0).evaluate(value_of);
    switch (meaning_of(relation, subject, target)) {
        case Kind::coincident: return coincide(subject, target, errors);
        case Kind::concentric: return share_centre(subject, target, errors);
        case Kind::coplanar: return share_plane(subject, target, errors);
        case Kind::coaxial:
            if (!relation.measure || relation.measure == 0) return share_axis(subject, target, errors);
            return errors.push_back(axis_distance(subject, target) - measure);
        case Kind::tangent:
            if (is_curve(subject) && is_curve(target)) share_plane(subject, target, errors);
            return errors.push_back(gap_between(subject, target, relation.side));
        case Kind::parallel:
            if (!relation.measure) return;
            // Neither of one feature's entities is placed from the other, so their distance has no sign.
            return errors.push_back(measure - (relation.is_intrinsic()
                                                   ? length_of({offset_between(subject, target)})
                                                   : offset_between(subject, target)));
        case Kind::intersecting:
            if (relation.must_meet && subject.is_axis() && target.is_axis())
                share_plane(subject, target, errors);
            if (relation.is_derived && relation.measure)
                errors.push_back(measure - angle_from(subject, target));
            return;
        default: return;
    }
}

std::string flaw_in(const Relation& relation, const Figure& subject, const Figure& target) {
    const auto words = [&](const char* text) {
        return fmt::format("{} and {} {}", relation.subject.text(), relation.target.text(), text);
    };
    if (relation.kind == Kind::coincident && subject.form == Form::plane && target.form == Form::plane &&
        subject.outward * target.outward * dot(subject.direction, target.direction).value < 0)
        return words("face opposite ways, so they are coplanar and not coincident");
    if (relation.kind == Kind::intersecting && relation.is_derived && run_alike(subject, target))
        return words("must intersect, but are parallel");
    return "";
}

Dual distance_from(const Figure& subject, const Figure& target) {
    if (subject.form == Form::space_curve || target.form == Form::space_curve) return {};
    if (subject.is_point() || target.is_point() || run_alike(subject, target))
        return offset_between(subject, target);
    return subject.is_flat || target.is_flat ? Dual() : axis_distance(subject, target);
}

Dual angle_from(const Figure& subject, const Figure& target) {
    if (subject.is_point() || target.is_point()) return {};
    const Dual along = target.outward * dot(subject.direction, target.direction),
               across = length_of(
                   {dot(subject.squares[0], target.direction), dot(subject.squares[1], target.direction)});
    constexpr double degrees = 180 / std::numbers::pi;
    const Dual angle =
        degrees * chain(std::atan2(across.value, along.value), across, along.value, along, -across.value);
    return subject.is_flat == target.is_flat ? angle : Dual{90} - angle;
}

}  // namespace unmill::design
