#include "brep/shapes/route.h"

#include <fmt/core.h>

#include "brep/refusal.h"
#include "brep/tolerance.h"

namespace unmill {
namespace {

[[noreturn]] void refuse_path(std::string_view fault, const Vec3& where) {
    throw Refusal(RefusalKind::bad_request, fmt::format("the path {} at ({:.6g}, {:.6g}, {:.6g})", fault,
                                                        where.x(), where.y(), where.z()));
}

Leg leg_to(const Vec3& from, const Waypoint& next) {
    if (Tolerance().same(from, next.to)) refuse_path("has a leg without length", from);
    if (!next.through) return {from, next.to};
    const Vec3 first = *next.through - from, chord = next.to - from, normal = first.cross(chord);
    if (normal.norm() <= Tolerance::finest * chord.norm())
        refuse_path("has an arc with no bulge", *next.through);
    const Vec3 centre = from + (first.squaredNorm() * chord - chord.squaredNorm() * first).cross(normal) /
                                   (2 * normal.squaredNorm());
    return {from, next.to, 2 * angle_between(first, next.to - *next.through), {centre, normal.normalized()}};
}

/// The arc that rounds the corner after a leg; none where the corner stays as it is.
std::optional<Leg> bend_between(const Leg& before, const Leg& after, double radius) {
    const Vec3 &corner = before.to, in = before.heading_at(corner), out = after.heading_at(after.from);
    if (radius < 0) refuse_path("has a bend with a negative radius", corner);
    if (Tolerance::same_direction(in, out)) return std::nullopt;
    if (before.is_arc() || after.is_arc()) refuse_path("has a kink beside an arc", corner);
    if (Tolerance::parallel(in, out)) refuse_path("turns right back", corner);
    if (radius <= Tolerance::finest) return std::nullopt;
    const double turn = angle_between(in, out), setback = radius * std::tan(turn / 2);
    const Vec3 axis = in.cross(out).normalized(), start = corner - setback * in;
    return Leg{start, corner + setback * out, turn, {start + radius * axis.cross(in), axis}};
}

}  // namespace

std::vector<Leg> legs_of(const std::vector<Waypoint>& path) {
    std::vector<Leg> plain;
    for (std::size_t i = 1; i < path.size(); ++i) plain.push_back(leg_to(path[i - 1].to, path[i]));
    if (plain.empty()) throw Refusal(RefusalKind::bad_request, "a path needs two points");
    const bool is_closed = Tolerance().same(path.front().to, path.back().to);
    for (const Waypoint* end : {&path.front(), &path.back()})
        if (!is_closed && end->bend != 0) refuse_path("has a bend where it ends", end->to);

    std::vector<std::optional<Leg>> bends(plain.size());
    for (std::size_t i = 0; i + 1 < plain.size(); ++i)
        bends[i] = bend_between(plain[i], plain[i + 1], path[i + 1].bend);
    if (is_closed)
        bends.back() = bend_between(plain.back(), plain.front(),
                                    path.back().bend != 0 ? path.back().bend : path.front().bend);

    std::vector<Leg> legs;
    for (std::size_t i = 0; i < plain.size(); ++i) {
        Leg leg = plain[i];
        if (const std::optional<Leg>& before = bends[(i == 0 ? plain.size() : i) - 1]) leg.from = before->to;
        if (bends[i]) leg.to = bends[i]->from;
        const double left = (leg.to - leg.from).dot((plain[i].to - plain[i].from).normalized());
        if (left < -Tolerance::finest) refuse_path("has a leg that is too short for its bends", plain[i].to);
        if (left > Tolerance::finest) legs.push_back(leg);
        if (bends[i]) legs.push_back(*bends[i]);
    }
    return legs;
}

}  // namespace unmill
