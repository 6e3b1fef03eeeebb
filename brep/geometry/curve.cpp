#include "brep/geometry/curve.h"

#include "brep/geometry/intersection/branch.h"
#include "brep/geometry/roots.h"
#include "brep/geometry/spline_point.h"
#include "brep/overloaded.h"

namespace unmill {
namespace {

/// origin + a x + b y, for the point and both derivatives.
CurvePoint in_plane(const Frame& frame, const Vec2& point, const Vec2& first, const Vec2& second) {
    const auto vector = [&](const Vec2& v) -> Vec3 { return v.x() * frame.x + v.y() * frame.y; };
    return {frame.origin + vector(point), vector(first), vector(second)};
}

CurvePoint on_ellipse(const Frame& frame, double x_radius, double y_radius, double t) {
    const double cos = std::cos(t), sin = std::sin(t);
    const Vec2 point(x_radius * cos, y_radius * sin);
    return in_plane(frame, point, {-x_radius * sin, y_radius * cos}, -point);
}

/// Calls `visit` at each break, and wherever `slope`, which gives a value and its derivative, changes sign.
template <class Slope, class Visit>
void for_each_extreme(const Curve& curve, Interval range, Slope slope, Visit visit) {
    double start = range.low, start_slope = 0;
    for (const double end : breaks_of(curve, range)) {
        const CurvePoint at = evaluate(curve, end);
        const double end_slope = slope(at).x();
        visit(end, at.point);
        if (start_slope * end_slope < 0) {
            const double t =
                root_in({start, end}, end_slope > 0, [&](double s) { return slope(evaluate(curve, s)); });
            visit(t, point_at(curve, t));
        }
        start = end;
        start_slope = end_slope;
    }
}

double search_nearest(const Curve& curve, const Vec3& point, Interval range) {
    double best = range.low, least = infinity;
    for_each_extreme(
        curve, range,
        [&](const CurvePoint& at) {
            const Vec3 away = at.point - point;
            return Vec2(away.dot(at.first), at.first.squaredNorm() + away.dot(at.second));
        },
        [&](double t, const Vec3& candidate) {
            const double distance = (candidate - point).squaredNorm();
            if (distance >= least) return;
            least = distance;
            best = t;
        });
    return best;
}

Interval ellipse_extent(const Frame& frame, double x_radius, double y_radius, Interval range,
                        const Vec3& direction) {
    const double centre = direction.dot(frame.origin);
    const double a = x_radius * direction.dot(frame.x), b = y_radius * direction.dot(frame.y);
    const double amplitude = std::sqrt(a * a + b * b);
    if (range.length() >= full_turn || amplitude == 0) return {centre - amplitude, centre + amplitude};
    Interval extent;
    for (const double t : {range.low, range.high}) extent.extend(centre + a * std::cos(t) + b * std::sin(t));
    const double crest = std::atan2(b, a);
    if (range.contains(unwrapped(crest, range.middle(), full_turn))) extent.extend(centre + amplitude);
    if (range.contains(unwrapped(crest + pi, range.middle(), full_turn))) extent.extend(centre - amplitude);
    return extent;
}

}  // namespace

CurvePoint evaluate(const Curve& curve, double t) {
    return std::visit(
        Overloaded{
            [&](const Line& line) {
                return CurvePoint{line.origin + t * line.direction, line.direction, Vec3::Zero()};
            },
            [&](const Circle& circle) { return on_ellipse(circle.frame, circle.radius, circle.radius, t); },
            [&](const Ellipse& ellipse) {
                return on_ellipse(ellipse.frame, ellipse.x_radius, ellipse.y_radius, t);
            },
            [&](const Hyperbola& conic) {
                const double cosh = std::cosh(t), sinh = std::sinh(t);
                const Vec2 point(conic.x_radius * cosh, conic.y_radius * sinh);
                return in_plane(conic.frame, point, {conic.x_radius * sinh, conic.y_radius * cosh}, point);
            },
            [&](const Parabola& conic) {
                const double f = conic.focal_length;
                return in_plane(conic.frame, {f * t * t, 2 * f * t}, {2 * f * t, 2 * f}, {2 * f, 0});
            },
            [&](const IntersectionCurve& meeting) { return evaluate_branch(*meeting.branch, t); },
            [&](const NurbsCurve& spline) { return evaluate_spline(spline, t); }},
        curve);
}

Vec3 point_at(const Curve& curve, double t) {
    if (const auto* line = std::get_if<Line>(&curve)) return line->origin + t * line->direction;
    if (const auto* spline = std::get_if<NurbsCurve>(&curve)) return spline_point(*spline, t);
    return evaluate(curve, t).point;
}

Interval domain_of(const Curve& curve) {
    if (const auto* spline = std::get_if<NurbsCurve>(&curve)) return spline->basis.domain();
    if (const auto* meeting = std::get_if<IntersectionCurve>(&curve)) return meeting->branch->domain();
    return period_of(curve) ? Interval{0, full_turn} : Interval{-infinity, infinity};
}

std::optional<double> period_of(const Curve& curve) {
    if (std::holds_alternative<Circle>(curve) || std::holds_alternative<Ellipse>(curve)) return full_turn;
    const auto* spline = std::get_if<NurbsCurve>(&curve);
    if (spline != nullptr && spline->basis.wraps) return spline->basis.domain().length();
    const auto* meeting = std::get_if<IntersectionCurve>(&curve);
    if (meeting != nullptr && meeting->branch->closed) return meeting->branch->domain().length();
    return std::nullopt;
}

double parameter_of(const Curve& curve, const Vec3& point) {
    const auto near = [&](double guess) {
        const double reach = 1 + std::abs(guess);
        return search_nearest(curve, point, {guess - reach, guess + reach});
    };
    return std::visit(
        Overloaded{[&](const Line& line) { return (point - line.origin).dot(line.direction); },
                   [&](const Circle& circle) {
                       const Vec3 local = circle.frame.local(point);
                       const double angle = std::atan2(local.y(), local.x());
                       return angle < 0 ? angle + full_turn : angle;
                   },
                   [&](const Hyperbola& conic) {
                       return near(std::asinh(conic.frame.local(point).y() / conic.y_radius));
                   },
                   [&](const Parabola& conic) {
                       return near(conic.frame.local(point).y() / (2 * conic.focal_length));
                   },
                   [&](const auto& /*bounded*/) { return parameter_of(curve, point, domain_of(curve)); }},
        curve);
}

double parameter_of(const Curve& curve, const Vec3& point, Interval range) {
    if (std::holds_alternative<Line>(curve)) return range.clamp(parameter_of(curve, point));
    if (std::holds_alternative<Circle>(curve))
        return range.clamp(unwrapped(parameter_of(curve, point), range.middle(), full_turn));
    // Most points that are looked up are the ends of edges.
    for (const double end : {range.low, range.high})
        if (Tolerance().same(point_at(curve, end), point)) return end;
    return search_nearest(curve, point, range);
}

Interval extent_of(const Curve& curve, Interval range, const Vec3& direction) {
    if (const auto* circle = std::get_if<Circle>(&curve))
        return ellipse_extent(circle->frame, circle->radius, circle->radius, range, direction);
    if (const auto* ellipse = std::get_if<Ellipse>(&curve))
        return ellipse_extent(ellipse->frame, ellipse->x_radius, ellipse->y_radius, range, direction);
    Interval extent;
    if (const auto* line = std::get_if<Line>(&curve)) {
        for (const double t : {range.low, range.high})
            extent.extend(direction.dot(line->origin) + t * direction.dot(line->direction));
        return extent;
    }
    for_each_extreme(
        curve, range,
        [&](const CurvePoint& at) {
            // A curve that is level to within noise has no extremes worth finding.
            const double slope = direction.dot(at.first);
            const bool level =
                slope * slope <= Tolerance::roundoff * Tolerance::roundoff * at.first.squaredNorm();
            return Vec2(level ? 0 : slope, direction.dot(at.second));
        },
        [&](double /*t*/, const Vec3& point) { extent.extend(direction.dot(point)); });
    return extent;
}

Curve transformed(const Curve& curve, const Transform& motion) {
    Curve moved = curve;
    std::visit(Overloaded{[&](Line& line) {
                              line = {motion * line.origin, motion.linear() * line.direction};
                          },
                          [&](NurbsCurve& spline) {
                              for (Pole& pole : spline.poles) pole = motion.matrix() * pole;
                          },
                          [&](IntersectionCurve& meeting) { meeting = transformed(*meeting.branch, motion); },
                          [&](auto& conic) { conic.frame = transformed(conic.frame, motion); }},
               moved);
    return moved;
}

}  // namespace unmill
