#include "brep/cells/pieces.h"

#include "brep/geometry/intersection/contacts.h"
#include "brep/geometry/intersection/level.h"

namespace unmill::cellular {
namespace {

using Stop = std::pair<double, NodeId>;
using Stops = boost::container::small_vector<Stop, 16>;

/// Far cheaper than a search along the curve.
bool is_near_carriers(const Complex& complex, const Arc& arc, const Vec3& point) {
    return std::ranges::all_of(arc.covers, [&](const Cover& cover) {
        const Surface& surface = complex.surface_of(cover.seat.carrier);
        return !is_analytic(surface) || std::abs(level_at(surface, point).distance) <= 2 * complex.gap();
    });
}

Stops stops_on(const Complex& complex, const Arc& arc, const Box& box) {
    Stops stops;
    const auto* line = std::get_if<Line>(arc.curve.get());
    for (const NodeId node : complex.nodes_near(box)) {
        const Vec3& point = complex.nodes[node].point;
        if (line != nullptr &&
            (point - line->origin).cross(line->direction).squaredNorm() > 4 * complex.gap() * complex.gap())
            continue;
        if (node == arc.ends[0] || node == arc.ends[1] || !is_near_carriers(complex, arc, point)) continue;
        const double t = parameter_of(*arc.curve, point, arc.range);
        if (!complex.tolerance.same(point_at(*arc.curve, t), point)) continue;
        if (arc.ends[0] && (t == arc.range.low || t == arc.range.high)) continue;
        stops.emplace_back(t, node);
    }
    std::sort(stops.begin(), stops.end());
    return stops;
}

/// A surface that crosses `surface` along the arc.
std::optional<Surface> knife_along(const Arc& arc, const Surface& surface) {
    const CurvePoint at = arc.at(0.5);
    const Vec3 normal = level_at(surface, at.point).normal;
    if (std::holds_alternative<Line>(*arc.curve)) return Plane{Frame::from(at.point, at.first.cross(normal))};
    const auto* circle = std::get_if<Circle>(arc.curve.get());
    if (circle == nullptr) return std::nullopt;
    if (std::abs(normal.dot(circle->frame.z)) < 1 / std::numbers::sqrt2) return Plane{circle->frame};
    return Cylinder{circle->frame, circle->radius};
}

}  // namespace

std::vector<Vec3> crossings_on(const Surface& surface, const Arc& first, const Arc& second, double gap) {
    for (const auto& [along, cut] : {std::pair(&first, &second), std::pair(&second, &first)}) {
        const std::optional<Surface> knife = knife_along(*along, surface);
        if (!knife) continue;
        std::vector<Vec3> points;
        for (const CurveContact& contact : contacts_of(*cut->curve, cut->range, *knife, gap)) {
            const Vec3 point = point_at(*cut->curve, contact.t);
            if (!contact.touches && distance_to(*along, point) <= gap) points.push_back(point);
        }
        return points;
    }
    return {};
}

bool is_closed(const Curve& curve, Interval range) {
    return range.length() >= period_of(curve).value_or(infinity) * (1 - Tolerance::roundoff);
}

Spans spans_of(const Complex& complex, const Arc& whole, const Box& box) {
    Stops stops = stops_on(complex, whole, box);
    Spans spans;
    if (stops.empty()) return spans;
    if (whole.ends[0]) {
        stops.insert(stops.begin(), {whole.range.low, whole.ends[0]});
        stops.emplace_back(whole.range.high, whole.ends[1]);
    } else if (is_closed(*whole.curve, whole.range)) {
        stops.push_back({stops.front().first + whole.range.length(), stops.front().second});
    } else if (const Vec3 start = whole.at(0).point; complex.tolerance.same(start, whole.at(1).point)) {
        // A branch that comes back to its singular point has one node at both ends.
        const auto is_there = [&](const Stop& stop) {
            return complex.tolerance.same(complex.nodes[stop.second].point, start);
        };
        if (const auto found = std::find_if(stops.begin(), stops.end(), is_there); found != stops.end()) {
            const NodeId node = found->second;
            stops.erase(found);
            stops.insert(stops.begin(), {whole.range.low, node});
            stops.emplace_back(whole.range.high, node);
        }
    }
    spans.reserve(stops.size() - 1);
    for (std::size_t i = 1; i < stops.size(); ++i)
        spans.push_back({{stops[i - 1].second, stops[i].second}, {stops[i - 1].first, stops[i].first}});
    return spans;
}

double distance_to(const Arc& arc, const Vec3& point) {
    return (point_at(*arc.curve, parameter_of(*arc.curve, point, arc.range)) - point).norm();
}

std::optional<Step> find_arc(const Complex& complex, const Arc& piece) {
    for (const ArcId id : complex.nodes[piece.ends[0]].arcs) {
        const Arc& arc = complex.arcs[id];
        if (std::minmax(arc.ends[0], arc.ends[1]) != std::minmax(piece.ends[0], piece.ends[1])) continue;
        const CurvePoint probe = piece.at(plain_fractions[0]);
        const CurvePoint foot = evaluate(*arc.curve, parameter_of(*arc.curve, probe.point, arc.range));
        // Each of the two may be off by the tolerance.
        if ((foot.point - probe.point).norm() <= 2 * complex.gap())
            return Step{id, foot.first.dot(probe.first) > 0};
    }
    return std::nullopt;
}

}  // namespace unmill::cellular
