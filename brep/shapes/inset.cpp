#include "brep/shapes/inset.h"

#include <fmt/core.h>

#include "brep/refusal.h"
#include "brep/tolerance.h"

namespace unmill {
namespace {

/// Whether the corner moves along a line, as it does between two lines, or where there is no kink.
bool runs_straight(const Stroke& before, const Stroke& after) {
    return (!before.is_arc() && !after.is_arc()) ||
           std::abs(cross(before.left_at(after.from), after.left_at(after.from))) <= Tolerance::angle;
}

/// The way of a sharp corner at an end of an arc. When the arc's signed radius is r, the corner lies
/// `base + rate * r` from its centre along `axis`, and the rest of the radius along `aside`.
struct CornerPath {
    Vec2 centre, axis, aside;
    double radius, base, rate;

    CornerPath(const Stroke& before, const Stroke& after) {
        const Stroke &arc = after.is_arc() ? after : before, &other = after.is_arc() ? before : after;
        centre = arc.centre;
        radius = arc.signed_radius();
        axis = other.is_arc() ? (other.centre - centre).normalized() : other.left_at(after.from);
        rate = other.is_arc() ? (radius - other.signed_radius()) / (other.centre - centre).norm() : -1;
        base = (after.from - centre).dot(axis) - rate * radius;
        aside = (after.from - centre - (base + rate * radius) * axis).normalized();
    }

    double squared_aside(double r) const { return r * r - (base + rate * r) * (base + rate * r); }

    std::optional<Vec2> at(double distance) const {
        const double r = radius - distance;
        if (r * radius <= 0 || squared_aside(r) <= 0) return std::nullopt;
        return centre + (base + rate * r) * axis + std::sqrt(squared_aside(r)) * aside;
    }

    Curve curve(const Frame& frame, double slope) const {
        const Vec3 sideways = frame.world_direction({aside.x(), aside.y(), 0});
        const Vec3 by_radius = frame.world_direction({rate * axis.x(), rate * axis.y(), -1 / slope});
        const auto frame_at = [&](double r) {
            const Vec3 x = std::copysign(1.0, radius - r) * by_radius.normalized();
            const Vec3 origin =
                place(frame, centre + (base + rate * r) * axis) + (radius - r) / slope * frame.z;
            return Frame{origin, x, sideways, x.cross(sideways)};
        };
        if (rate == -1) return Parabola{frame_at(base / 2), std::abs(base) / (2 * by_radius.norm())};
        const double openness = 1 - rate * rate;
        const Frame middle = frame_at(base * rate / openness);
        const double x_radius = std::abs(base / openness) * by_radius.norm();
        const double y_radius = std::abs(base) / std::sqrt(std::abs(openness));
        if (openness > 0) return Hyperbola{middle, x_radius, y_radius};
        return Ellipse{middle, x_radius, y_radius};
    }
};

[[noreturn]] void refuse_near(std::string_view fault, const Vec2& where) {
    throw Refusal(RefusalKind::bad_request,
                  fmt::format("the outline {} near ({:.6g}, {:.6g})", fault, where.x(), where.y()));
}

Stroke moved(const Stroke& stroke, const Vec2& from, const Vec2& to, double distance) {
    const auto swing = [&](const Vec2& old_end, const Vec2& new_end) {
        const Vec2 before = old_end - stroke.centre, after = new_end - stroke.centre;
        return std::atan2(cross(before, after), before.dot(after));
    };
    Stroke result{from, to, 0, stroke.centre};
    if (stroke.is_arc()) result.turn = stroke.turn + (swing(stroke.to, to) - swing(stroke.from, from));
    const bool lasts = stroke.is_arc()
                           ? result.turn * stroke.turn > 0 && distance / stroke.signed_radius() < 1
                           : (to - from).dot(stroke.to - stroke.from) > 0;
    if (!lasts || result.length() <= Tolerance::finest) refuse_near("collapses", stroke.at(0.5));
    if (std::abs(result.turn) > full_turn + Tolerance::angle) refuse_near("crosses itself", stroke.from);
    return result;
}

Circuit moved(const Circuit& circuit, double distance) {
    std::vector<Vec2> corners;
    for (std::size_t i = 0; i < circuit.size(); ++i) {
        const auto corner =
            inset_corner(circuit[(i + circuit.size() - 1) % circuit.size()], circuit[i], distance);
        if (!corner) refuse_near("loses its corner", circuit[i].from);
        corners.push_back(*corner);
    }
    Circuit result;
    for (std::size_t i = 0; i < circuit.size(); ++i)
        result.push_back(moved(circuit[i], corners[i], corners[(i + 1) % circuit.size()], distance));
    return result;
}

}  // namespace

std::optional<Vec2> inset_corner(const Stroke& before, const Stroke& after, double distance) {
    if (distance == 0) return after.from;
    if (!runs_straight(before, after)) {
        const auto lasts = [&](const Stroke& stroke) {
            return !stroke.is_arc() || distance / stroke.signed_radius() < 1;
        };
        return lasts(before) && lasts(after) ? CornerPath(before, after).at(distance) : std::nullopt;
    }
    const Vec2 sum = before.left_at(after.from) + after.left_at(after.from);
    if (sum.norm() <= Tolerance::angle) return std::nullopt;
    return after.from + 2 * distance / sum.squaredNorm() * sum;
}

std::vector<Circuit> inset(const std::vector<Circuit>& circuits, double distance) {
    constexpr int levels = 8;  // Strokes may cross on the way, and be clear of each other again at the end.
    std::vector<Circuit> result(circuits.size());
    try {
        for (int level = 1; level <= levels; ++level) {
            for (std::size_t i = 0; i < circuits.size(); ++i)
                result[i] = moved(circuits[i], distance * level / levels);
            check_circuits(result);
        }
    } catch (const Refusal& refusal) {
        throw Refusal(refusal.kind(), fmt::format("the draft is too great: {}", refusal.what()));
    }
    return result;
}

Track hip_of(const Frame& frame, const Stroke& before, const Stroke& after, double slope, double height) {
    const Vec3 start = place(frame, after.from);
    if (slope == 0) return {Line{start, frame.z}, {0, height}};
    const Vec3 end = place(raised(frame, height), inset_corner(before, after, slope * height).value());
    if (runs_straight(before, after))
        return {Line{start, (end - start).normalized()}, {0, (end - start).norm()}};
    const Curve curve = CornerPath(before, after).curve(frame, slope);
    const double first = parameter_of(curve, start), last = parameter_of(curve, end);
    return {curve, {std::min(first, last), std::max(first, last)}, first > last};
}

}  // namespace unmill
