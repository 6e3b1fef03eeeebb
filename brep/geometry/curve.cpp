#include "brep/geometry/curve.h"

#include <array>
#include <utility>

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
    const Vec2 unit = heading(t), point(x_radius * unit.x(), y_radius * unit.y());
    return in_plane(frame, point, {-x_radius * unit.y(), y_radius * unit.x()}, -point);
}

/// Calls `visit` at each break, and wherever one of some slopes changes sign. `slope` gives the value and the
/// derivative of the one with an index.
template <int Slopes, class Slope, class Visit>
void for_each_extreme(const Curve& curve, Interval range, Slope slope, Visit visit) {
    double start = range.low;
    std::array<double, Slopes> start_slopes{};
    for (const double end : breaks_of(curve, range)) {
        const CurvePoint at = evaluate(curve, end);
        visit(end, at.point);
        for (int i = 0; i < Slopes; ++i) {
            const double end_slope = slope(at, i).x();
            if (std::exchange(start_slopes[i], end_slope) * end_slope >= 0) continue;
            const double t =
                root_in({start, end}, end_slope > 0, [&](double s) { return slope(evaluate(curve, s), i); });
            visit(t, point_at(curve, t));
        }
        start = end;
    }
}

Vec2 slope_along(const CurvePoint& at, const Vec3& direction) {
    // A curve that is level to within noise has no extremes worth finding.
    const double slope = direction.dot(at.first);
    const bool level = slope * slope <= Tolerance::roundoff * Tolerance::roundoff * at.first.squaredNorm();
    return {level ? 0 : slope, direction.dot(at.second)};
}

double search_nearest(const Curve& curve, const Vec3& point, Interval range) {
    if (const auto* meeting = std::get_if<IntersectionCurve>(&curve))
        range = stretch_nearest(*meeting->branch, point, range);
    const auto slope_at = [&](const CurvePoint& at) {
        const Vec3 away = at.point - point;
        return Vec2(away.dot(at.first), at.first.squaredNorm() + away.dot(at.second));
    };
    double best = range.low, least = infinity, start = range.low, start_slope = 0;
    const auto offer = [&](double t, const Vec3& candidate) {
        const double distance = (candidate - point).squaredNorm();
        if (distance >= least) return;
        least = distance;
        best = t;
    };
    for (const double end : breaks_of(curve, range)) {
        const CurvePoint at = evaluate(curve, end);
        offer(end, at.point);
        const double end_slope = slope_at(at).x();
        if (std::exchange(start_slope, end_slope) < 0 && end_slope > 0) {
            const double t =
                root_in({start, end}, true, [&](double s) { return slope_at(evaluate(curve, s)); });
            offer(t, point_at(curve, t));
        }
        start = end;
    }
    return best;
}

/// Whether no point of the curve lies beyond its ends along `direction`, as far as that is quick to tell. A
/// spline turns back no more often than its poles do.
bool has_no_crest(const Curve& curve, const Vec3& direction) {
    if (std::holds_alternative<Line>(curve)) return true;
    const auto* spline = std::get_if<NurbsCurve>(&curve);
    if (spline == nullptr) return false;
    constexpr double noise = Tolerance::finest / 100;
    Interval heights;
    bool rises = true, falls = true;
    for (const Pole& pole : spline->poles) {
        const double height = direction.dot(pole.head<3>()) / pole.w();
        heights.extend(height);
        rises = rises && height >= heights.high - noise;
        falls = falls && height <= heights.low + noise;
        if (!rises && !falls) return false;
    }
    return true;
}

/// A part of a circle or an ellipse.
class EllipticArc {
public:
    static std::optional<EllipticArc> of(const Curve& curve, Interval range) {
        if (const auto* circle = std::get_if<Circle>(&curve))
            return EllipticArc(circle->frame, {circle->radius, circle->radius}, range);
        if (const auto* ellipse = std::get_if<Ellipse>(&curve))
            return EllipticArc(ellipse->frame, {ellipse->x_radius, ellipse->y_radius}, range);
        return std::nullopt;
    }

    Interval extent(const Vec3& direction) const {
        const double centre = direction.dot(frame_->origin);
        const Vec2 crest = radii_.cwiseProduct(Vec2(direction.dot(frame_->x), direction.dot(frame_->y)));
        const double amplitude = crest.norm(), middle = crest.dot(middle_),
                     to_ends = std::abs(cross(crest, middle_) * half_.y());
        // A crest is on the arc if it is nearer to the middle than the ends are.
        return {centre + (-middle >= amplitude * half_.x() ? -amplitude : middle * half_.x() - to_ends),
                centre + (middle >= amplitude * half_.x() ? amplitude : middle * half_.x() + to_ends)};
    }

private:
    EllipticArc(const Frame& frame, const Vec2& radii, Interval range) : frame_(&frame), radii_(radii) {
        if (range.length() >= full_turn) return;
        middle_ = heading(range.middle());
        half_ = heading(range.length() / 2);
    }

    const Frame* frame_;
    Vec2 radii_;
    Vec2 middle_{1, 0}, half_{-1, 0};  ///< Cosines and sines: of the middle, and of half the sweep.
};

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
    if (const auto* circle = std::get_if<Circle>(&curve))
        return circle->frame.origin + circle->radius * circle->frame.radial(t);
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
                       const double angle = angle_of(circle.frame.local(point).head<2>());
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
    Interval extent;
    if (const auto* circle = std::get_if<Circle>(&curve);
        circle != nullptr && circle->frame.z.cross(direction).isZero(Tolerance::roundoff)) {
        extent.extend(direction.dot(circle->frame.origin));
        return extent;
    }
    if (const auto arc = EllipticArc::of(curve, range)) return arc->extent(direction);
    if (has_no_crest(curve, direction)) {
        for (const double t : {range.low, range.high}) extent.extend(direction.dot(point_at(curve, t)));
        return extent;
    }
    for_each_extreme<1>(
        curve, range, [&](const CurvePoint& at, int /*index*/) { return slope_along(at, direction); },
        [&](double /*t*/, const Vec3& point) { extent.extend(direction.dot(point)); });
    return extent;
}

Box box_of(const Curve& curve, Interval range) {
    Box box;
    if (const auto arc = EllipticArc::of(curve, range)) {
        for (int i = 0; i < 3; ++i) {
            const Interval extent = arc->extent(Vec3::Unit(i));
            box.min()[i] = extent.low;
            box.max()[i] = extent.high;
        }
    } else if (std::ranges::all_of(std::array{0, 1, 2},
                                   [&](int i) { return has_no_crest(curve, Vec3::Unit(i)); })) {
        box.extend(point_at(curve, range.low)).extend(point_at(curve, range.high));
    } else {
        for_each_extreme<3>(
            curve, range, [](const CurvePoint& at, int axis) { return slope_along(at, Vec3::Unit(axis)); },
            [&](double /*t*/, const Vec3& point) { box.extend(point); });
    }
    return box;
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
