#include "recognition/swept/traces.h"

#include <utility>

namespace unmill {
namespace {

Vec2 flat(const Frame& frame, const Vec3& point) { return frame.local(point).head<2>(); }

Trace line_trace(const Part& part, FaceId face, const Frame& frame) {
    const Vec3 normal = frame.local_direction(part.normal(face));
    const Vec2 outwards = normal.head<2>().normalized(), along = -left_of(outwards);
    const double offset = normal.dot(frame.local(part.sample(face).origin)) / normal.head<2>().norm();
    const Vec3 direction = frame.world_direction({along.x(), along.y(), 0});
    const Interval range = part.extent(face, direction);
    const double base = direction.dot(frame.origin);
    return {face, offset * outwards + (range.low - base) * along,
            offset * outwards + (range.high - base) * along, outwards};
}

Trace arc_between(Trace arc, double from, double turn) {
    arc.turn = turn;
    arc.start = arc.centre + arc.radius * heading(from);
    arc.end = arc.centre + arc.radius * heading(from + turn);
    arc.normal = arc.normal_at(0.5);
    return arc;
}

Trace arc_trace(const Part& part, FaceId face, const Frame& own, double slope, double radius,
                const Frame& frame) {
    const Axis axis = own.axis();
    const double rise = (frame.origin - own.origin).dot(frame.z) / axis.direction.dot(frame.z);
    Trace arc{face, Vec2::Zero(), Vec2::Zero(), Vec2::Zero()};
    arc.centre = flat(frame, axis.at(rise));
    arc.radius = std::max(radius + slope * rise, part.tolerance().length());
    const Interval& range = part.arc(face);
    const double sweep = std::min(range.length(), full_turn);
    const double middle = angle_of(frame.local_direction(own.radial(range.middle())).head<2>());
    const double turn = part.bend(face) == Bend::concave ? sweep : -sweep;
    return arc_between(arc, middle - turn / 2, turn);
}

/// The upper edges of a wall run the way its trace does.
void add_chords(const Part& part, FaceId face, const Frame& frame, Traces& traces) {
    for (const Link& link : part.links(face)) {
        const Axis middle = along(part.solid(), link.side, 0.5);
        if (outward_normal(part.solid(), face, middle.origin).cross(middle.direction).dot(frame.z) > -0.3)
            continue;
        const std::span<const Vec3> points = part.polyline(edge_of(link.side)).points;
        for (std::size_t i = 1; i < points.size(); ++i) {
            Trace chord{face, flat(frame, points[i - 1]), flat(frame, points[i]), Vec2::Zero()};
            if (!is_forward(link.side)) std::swap(chord.start, chord.end);
            if (chord.length() <= part.tolerance().length()) continue;
            chord.normal = left_of(chord.end - chord.start).normalized();
            chord.exact = false;
            traces.push_back(chord);
        }
    }
}

/// Grows `whole` over `piece`, which is on the same surface, unless they are further apart than `gap`.
bool absorb(Trace& whole, const Trace& piece, double gap) {
    if (!whole.is_arc()) {
        const Vec2 along = -left_of(whole.normal);
        if (whole.extent(along).overlap(piece.extent(along)) < -gap) return false;
        if (along.dot(piece.start - whole.start) < 0) whole.start = piece.start;
        if (along.dot(piece.end - whole.end) > 0) whole.end = piece.end;
        return true;
    }
    const double middle = angle_of(whole.at(0.5) - whole.centre),
                 other = unwrapped(angle_of(piece.at(0.5) - whole.centre), middle, full_turn);
    Interval range{middle - std::abs(whole.turn) / 2, middle + std::abs(whole.turn) / 2};
    const Interval added{other - std::abs(piece.turn) / 2, other + std::abs(piece.turn) / 2};
    // The two ends of a double-D bore lie on one surface, but a flat stands between them.
    if (range.overlap(added) * whole.radius < -gap) return false;
    if (range.overlap(added) < 0 && std::abs(middle - other) > 0.75 * pi) return false;
    range.extend(added);
    const double turn = std::copysign(std::min(range.length(), full_turn), whole.turn);
    whole = arc_between(whole, range.middle() - turn / 2, turn);
    return true;
}

/// The distance along a ray to a trace that it meets from the front.
double distance_to(const Trace& trace, const Vec2& origin, const Vec2& direction, double margin) {
    const double miss = cross(direction, trace.centre - origin);
    if (trace.is_arc() && std::abs(miss) > trace.radius) return infinity;
    const int chords = trace.is_arc() ? 8 : 1;
    Vec2 to = trace.start;
    for (int i = 1; i <= chords; ++i) {
        const Vec2 from = std::exchange(to, trace.at(1.0 * i / chords)), step = to - from;
        const double skew = cross(direction, step);
        if (skew <= 0) continue;
        const double distance = cross(from - origin, step) / skew,
                     share = cross(from - origin, direction) / skew;
        if (distance <= margin || share < 0 || share > 1) continue;
        if (!trace.is_arc()) return distance;
        const double nearest = (trace.centre - origin).dot(direction);
        return nearest +
               std::copysign(std::sqrt(std::max(0.0, trace.radius * trace.radius - miss * miss)), trace.turn);
    }
    return infinity;
}

}  // namespace

double lean_of(const Part& part, FaceId face, const Vec3& axis) {
    if (part.is_plane(face)) return std::abs(part.normal(face).dot(axis));
    if (const auto* cylinder = part.as<Cylinder>(face)) return cylinder->frame.z.cross(axis).norm();
    if (const auto* cone = part.as<Cone>(face))
        return std::sin(std::min(pi / 2, cone->half_angle + cone->frame.z.cross(axis).norm()));
    if (is_analytic(part.surface(face))) return 1;
    double lean = std::abs(part.normal(face).dot(axis));
    if (lean > std::sin(most_draft)) return 1;
    for (const Axis& sample : part.query()[face].samples(4))
        lean = std::max(lean, std::abs(sample.direction.dot(axis)));
    return lean;
}

bool runs_along(const Part& part, FaceId face, const Vec3& axis) {
    constexpr double spline_noise = 100;  // a fitted surface keeps its points far better than its normals
    return lean_of(part, face, axis) <=
           (is_analytic(part.surface(face)) ? 1 : spline_noise) * Tolerance::angle;
}

bool is_drafted(const Part& part, FaceId face, const Vec3& axis) {
    const double lean = lean_of(part, face, axis);
    if (lean > std::sin(most_draft)) return false;
    if (!part.is_plane(face)) return true;  // the blend between two drafted walls leans more than they do
    const double facing = part.normal(face).dot(axis);
    return std::ranges::any_of(part.links(face), [&](const Link& link) {
        return part.is_plane(link.face)
                   ? std::abs(part.normal(link.face).dot(axis) - facing) <= 10 * Tolerance::angle
                   : link.convexity == EdgeConvexity::smooth && is_upright(part, link.face, axis);
    });
}

Vec2 Trace::at(double fraction) const {
    if (!is_arc()) return start + fraction * (end - start);
    return centre + turn_by(fraction * turn) * (start - centre);
}

Vec2 Trace::normal_at(double fraction) const {
    return is_arc() ? Vec2((centre - at(fraction)) / std::copysign(radius, turn)) : normal;
}

Interval Trace::extent(const Vec2& direction) const {
    Interval range;
    range.extend(direction.dot(start));
    range.extend(direction.dot(end));
    if (!is_arc()) return range;
    const double facing = (turn > 0 ? -1 : 1) * normal.dot(direction), limit = std::cos(turn / 2);
    if (facing >= limit) range.high = direction.dot(centre) + radius;
    if (-facing >= limit) range.low = direction.dot(centre) - radius;
    return range;
}

double Trace::swept_area() const {
    return (cross(start, end) + radius * radius * (turn - std::sin(turn))) / 2;
}

Traces traces_of(const Part& part, std::span<const FaceId> walls, const Frame& frame, bool across_gaps) {
    Traces traces;
    traces.reserve(walls.size());
    for (const FaceId face : walls) {
        const auto* cylinder = part.as<Cylinder>(face);
        const auto* cone = part.as<Cone>(face);
        if (!part.is_plane(face) && cylinder == nullptr && cone == nullptr) {
            add_chords(part, face, frame, traces);
            continue;
        }
        const Trace piece =
            cylinder != nullptr ? arc_trace(part, face, cylinder->frame, 0, cylinder->radius, frame)
            : cone != nullptr   ? arc_trace(part, face, cone->frame, std::tan(cone->half_angle), 0, frame)
                                : line_trace(part, face, frame);
        const auto takes = [&](Trace& whole) {
            return part.sheet(whole.face) == part.sheet(face) &&
                   absorb(whole, piece, across_gaps ? infinity : part.margin());
        };
        if (std::ranges::none_of(traces, takes)) traces.push_back(piece);
    }
    return traces;
}

Traces in_order(Traces traces) {
    if (traces.empty()) return traces;
    std::size_t after_gap = 0;
    double widest = 0;
    for (auto next = traces.begin() + 1; next != traces.end(); ++next) {
        const auto distance = [&](const Trace& trace) {
            return (trace.start - (next - 1)->end).squaredNorm();
        };
        std::iter_swap(next, std::ranges::min_element(next, traces.end(), {}, distance));
        if (distance(*next) > widest) {
            widest = distance(*next);
            after_gap = static_cast<std::size_t>(next - traces.begin());
        }
    }
    if (widest > (traces.front().start - traces.back().end).squaredNorm() + Tolerance::finest)
        std::rotate(traces.begin(), traces.begin() + static_cast<std::ptrdiff_t>(after_gap), traces.end());
    return traces;
}

Interval extent_of(const Traces& traces, const Vec2& direction) {
    Interval range;
    for (const Trace& trace : traces) range.extend(trace.extent(direction));
    return range;
}

bool face_each_other(const Trace& first, const Trace& second, double margin) {
    if (first.normal.dot(second.normal) > -Tolerance::tangency) return false;
    const Vec2 between = second.at(0.5) - first.at(0.5);
    return first.normal.dot(between) > margin && second.normal.dot(between) < -margin;
}

std::optional<double> narrowest_gap(const Traces& traces, double margin) {
    constexpr std::size_t most_rays = 48;
    constexpr double opposed = -0.7;  // walls at a wider angle meet in a corner, not across a gap
    double narrowest = infinity;
    for (std::size_t i = 0; i < traces.size(); i += 1 + traces.size() / most_rays) {
        const Vec2 origin = traces[i].at(0.5);
        for (const Trace& other : traces)
            if (other.is_arc() || other.normal.dot(traces[i].normal) < opposed)
                narrowest = std::min(narrowest, distance_to(other, origin, traces[i].normal, margin));
    }
    return std::isfinite(narrowest) ? std::optional(narrowest) : std::nullopt;
}

std::optional<std::pair<Vec2, double>> regular_hexagon(const Traces& traces, double margin) {
    if (traces.size() < 3 || traces.size() > 6) return std::nullopt;
    // Each side is one apothem from the centre: normal . centre - apothem = normal . start.
    Eigen::Matrix3d products = Eigen::Matrix3d::Zero();
    Vec3 pull = Vec3::Zero();
    for (const Trace& trace : traces) {
        const double angle = angle_of(trace.normal) - angle_of(traces.front().normal);
        if (!trace.is_line() || std::abs(unwrapped(angle, 0, pi / 3)) > 10 * Tolerance::angle)
            return std::nullopt;
        const Vec3 row(trace.normal.x(), trace.normal.y(), -1);
        products += row * row.transpose();
        pull += trace.normal.dot(trace.start) * row;
    }
    if (std::abs(products.determinant()) < Tolerance::tangency) return std::nullopt;
    const Vec3 fit = products.inverse() * pull;
    const Vec2 centre = fit.head<2>();
    const double corner = 2 * std::numbers::inv_sqrt3 * fit.z() + 4 * margin;
    for (const Trace& trace : traces)
        if (std::abs(trace.normal.dot(centre - trace.start) - fit.z()) > margin ||
            (trace.start - centre).norm() > corner || (trace.end - centre).norm() > corner)
            return std::nullopt;
    return std::pair(centre, 2 * fit.z());
}

bool is_orthogonal(const Traces& traces) {
    const auto first = std::ranges::find_if(traces, &Trace::is_line);
    return std::ranges::all_of(traces, [&](const Trace& trace) {
        return trace.is_arc() ||
               (trace.exact && std::abs(trace.normal.dot(first->normal) *
                                        cross(trace.normal, first->normal)) <= Tolerance::angle);
    });
}

}  // namespace unmill
