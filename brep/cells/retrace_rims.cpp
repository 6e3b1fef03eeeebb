// The one tracer: a rim that arrives at a node leaves by the next arc clockwise on its carrier.

#include "brep/cells/stages.h"
#include "brep/geometry/intersection/level.h"

namespace unmill::cellular {
namespace {

using Steps = boost::container::small_vector<Step, 8>;

bool has_fin(const Arc& arc, CarrierId carrier, bool forward) {
    return arc.fin_place(carrier, forward) < arc.fins.size();
}

Steps steps_leaving(const Complex& complex, NodeId node, CarrierId carrier) {
    Steps steps;
    for (const ArcId id : complex.nodes[node].arcs) {
        const Arc& arc = complex.arcs[id];
        if (std::ranges::find(arc.fins, carrier, &Fin::carrier) == arc.fins.end()) continue;
        if (arc.ends[0] == node) steps.push_back({id, true});
        if (arc.ends[1] == node) steps.push_back({id, false});
    }
    return steps;
}

/// From the start of a step to its point at `distance`.
Vec3 chord_of(const Arc& arc, bool forward, double distance) {
    constexpr int rounds = 4;
    constexpr double close_enough = 1e-7;
    const double start = forward ? arc.range.low : arc.range.high, sign = forward ? 1 : -1;
    const CurvePoint at = evaluate(*arc.curve, start);
    if (std::holds_alternative<Line>(*arc.curve)) return sign * distance * at.first;
    double span = distance / at.first.norm();
    Vec3 chord = Vec3::Zero();
    for (int i = 0; i < rounds; ++i) {
        chord = point_at(*arc.curve, start + sign * std::min(span, arc.range.length() / 2)) - at.point;
        const double ratio = distance / chord.norm();
        if (std::abs(ratio - 1) < close_enough) break;
        span *= ratio;
    }
    return chord;
}

/// The direction from which a carrier is seen at a node, and how far that view holds.
std::pair<Vec3, double> view_at(const Complex& complex, const Surface& surface, const Vec3& point) {
    constexpr double share = 0.1;  // of the radius of curvature
    if (!is_analytic(surface)) return {normal_near(surface, point), std::sqrt(complex.gap())};
    const Frame& frame = frame_of(surface);
    const Level level = level_at(surface, point);
    const bool may_have_apex =
        std::holds_alternative<Cone>(surface) || std::holds_alternative<Torus>(surface);
    if (may_have_apex && frame.axis().distance_to(point) <= 2 * complex.gap())
        return {level.normal.dot(frame.z) * frame.z, share / level.meridian_curvature};
    return {level.normal, share / level.sharpest()};
}

/// The step whose heading is the first clockwise from that of `back`, and by what angle it is clear of the
/// others.
template <class Heading>
std::pair<Step, double> first_clockwise(const Steps& steps, Step back, const Vec3& normal,
                                        const Heading& heading_of) {
    const Vec3 from = across(heading_of(back), normal);
    Step next = back;
    double least = infinity, second = infinity, most = 0;
    for (const Step step : steps) {
        if (step == back) continue;
        const Vec3 to = heading_of(step);
        double turn = angle_of({to.dot(from), normal.dot(to.cross(from))});
        if (turn < 0) turn += full_turn;
        most = std::max(most, turn);
        second = std::min(second, std::max(least, turn));
        if (turn >= least) continue;
        least = turn;
        next = step;
    }
    return {next, std::min({least, second - least, full_turn - most})};
}

/// Arcs do not cross, so they stand in the same order on any circle round the node that all of them reach.
/// That parts arcs that leave it tangent to one another, to whatever order. Most are parted by their
/// tangents.
Step next_clockwise(const Complex& complex, NodeId node, CarrierId carrier, const Steps& steps, Step back) {
    constexpr double plain_angle = 0.2;
    const Vec3& point = complex.nodes[node].point;
    auto [normal, radius] = view_at(complex, complex.surface_of(carrier), point);
    normal.normalize();
    const auto tangent_of = [&](Step step) -> Vec3 {
        return (step.forward ? 1 : -1) * complex.arcs[step.arc].at(step.forward ? 0 : 1).first;
    };
    const auto is_spline = [&](Step step) {
        return std::holds_alternative<NurbsCurve>(*complex.arcs[step.arc].curve);
    };
    if (std::ranges::none_of(steps, is_spline))
        if (const auto [next, clearance] = first_clockwise(steps, back, normal, tangent_of);
            clearance > plain_angle)
            return next;
    double reach = radius;
    for (const Step step : steps)
        reach = std::min(reach, (complex.arcs[step.arc].at(step.forward ? 0.25 : 0.75).point - point).norm());
    const auto chord = [&](Step step) { return chord_of(complex.arcs[step.arc], step.forward, reach); };
    return first_clockwise(steps, back, normal, chord).first;
}

Step step_after(const Complex& complex, CarrierId carrier, Step step) {
    const NodeId node = complex.arcs[step.arc].ends[step.forward ? 1 : 0];
    const Steps steps = steps_leaving(complex, node, carrier);
    const Step back{step.arc, !step.forward};
    if (steps.size() > 2) return next_clockwise(complex, node, carrier, steps, back);
    return steps.front() == back ? steps.back() : steps.front();
}

void set_rim(Complex& complex, CarrierId carrier, Step step, RimId rim) {
    Arc& arc = complex.arcs.edit(step.arc);
    arc.fins[arc.fin_place(carrier, step.forward)].rim = rim;
}

RimId trace(Complex& complex, CarrierId carrier, Step first) {
    const RimId id(complex.rims.capacity());
    const FacetOwners owners = complex.fin_of(carrier, first).owners;
    Rim rim{carrier};
    Step step = first;
    do {
        const Arc& arc = complex.arcs[step.arc];
        if (!has_fin(arc, carrier, step.forward) || complex.fin_of(carrier, step).rim)
            refuse_at(complex, arc, "a loop does not close");
        if (complex.fin_of(carrier, step).owners != owners) refuse_at(complex, arc, "a loop changes owners");
        set_rim(complex, carrier, step, id);
        rim.steps.push_back(step);
        rim.box.extend(arc.box);
        step = step_after(complex, carrier, step);
    } while (step != first);
    return complex.rims.add(std::move(rim));
}

/// A changed arc may also turn aside the rims that pass its ends.
void add_passing_rims(Complex& complex, const Arc& arc) {
    for (const NodeId end : arc.ends)
        for (const ArcId neighbour : complex.nodes[end].arcs)
            for (const Fin& fin : complex.arcs[neighbour].fins)
                if (fin.rim && std::ranges::find(arc.fins, fin.carrier, &Fin::carrier) != arc.fins.end())
                    complex.stale_rims.push_back(fin.rim);
}

}  // namespace

std::map<CarrierId, Redrawn> retrace_rims(Complex& complex) {
    std::map<CarrierId, Redrawn> redrawn;
    std::vector<ArcId> loose = complex.changed_arcs;
    for (const ArcId arc : loose) add_passing_rims(complex, complex.arcs[arc]);
    sort_distinct(complex.stale_rims);
    for (const RimId id : complex.stale_rims) {
        const Rim& rim = complex.rims[id];
        for (const Step step : rim.steps) {
            if (!complex.arcs.contains(step.arc) ||
                !has_fin(complex.arcs[step.arc], rim.carrier, step.forward))
                continue;
            set_rim(complex, rim.carrier, step, {});
            loose.push_back(step.arc);
        }
        if (complex.carriers.contains(rim.carrier)) redrawn[rim.carrier].box.extend(rim.box);
        if (--complex.facets.edit(rim.facet).rim_count == 0) complex.facets.remove(rim.facet);
        complex.rims.remove(id);
    }
    sort_distinct(loose);
    for (const ArcId arc : loose) {
        for (const Fin& fin : complex.arcs[arc].fins) {
            if (fin.rim) continue;
            Redrawn& change = redrawn[fin.carrier];
            change.rims.push_back(trace(complex, fin.carrier, {arc, fin.forward}));
            change.box.extend(complex.rims[change.rims.back()].box);
        }
    }
    return redrawn;
}

}  // namespace unmill::cellular
