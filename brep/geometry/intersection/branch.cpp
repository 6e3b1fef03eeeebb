#include "brep/geometry/intersection/branch.h"

#include "brep/geometry/intersection/level.h"
#include "brep/tolerance.h"

namespace unmill {
namespace {

/// The cubic through two stations, whose advance along their chord is its parameter.
CurvePoint guide(const Branch::Station& from, const Branch::Station& to, double distance) {
    const double length = (to.point - from.point).norm(), s = distance / length;
    const Vec3 chord = (to.point - from.point) / length;
    const Vec3 first = from.tangent / from.tangent.dot(chord) - chord;
    const Vec3 last = to.tangent / to.tangent.dot(chord) - chord;
    return {from.point + distance * (chord + (1 - s) * ((1 - s) * first - s * last)),
            chord + (1 - s) * (1 - 3 * s) * first + s * (3 * s - 2) * last,
            ((6 * s - 4) * first + (6 * s - 2) * last) / length};
}

/// A place between two stations.
struct Leg {
    const Branch::Station &from, &to;
    double distance;
};

Leg leg_at(const Branch& branch, double t) {
    const Interval domain = branch.domain();
    if (branch.closed) t = unwrapped(t, domain.middle(), domain.length());
    const auto to = std::upper_bound(branch.stations.begin() + 1, branch.stations.end() - 1, t,
                                     [](double value, const Branch::Station& at) { return value < at.t; });
    return {*(to - 1), *to, t - (to - 1)->t};
}

const Branch::Station& station_nearest(const Branch& branch, double t) {
    const Leg leg = leg_at(branch, t);
    return 2 * leg.distance < leg.to.t - leg.from.t ? leg.from : leg.to;
}

class SplineFitter {
public:
    SplineFitter(const Curve& curve, double gap) : curve_(curve), gap_(gap) {}

    NurbsCurve run(Interval range) {
        const std::vector<double> breaks = breaks_of(curve_, range);
        spline_.basis = {3, {0, 0, 0, 0}};
        spline_.poles.push_back(weighted(point_at(curve_, range.low)));
        // A break next to an end would leave a span too short for other kernels.
        constexpr double shortest = 1e-2;
        double from = range.low;
        for (const double to : breaks) {
            if (to != range.high && std::min(to - from, range.high - to) < shortest) continue;
            add({from, to}, 0);
            from = to;
        }
        spline_.poles.push_back(weighted(point_at(curve_, range.high)));
        spline_.basis.knots.resize(spline_.basis.knots.size() + 2, spline_.basis.knots.back());
        return spline_;
    }

private:
    /// Spans as long as their arcs, with unit tangents, join with one derivative at double knots.
    void add(Interval range, int depth) {
        constexpr int deepest = 7;
        const CurvePoint from = evaluate(curve_, range.low), to = evaluate(curve_, range.high);
        const double quarter = std::cos(angle_between(from.first, to.first) / 4);
        const double length = (to.point - from.point).norm() / (quarter * quarter);
        const Vec3 second = from.point + length / 3 * from.first.normalized();
        const Vec3 third = to.point - length / 3 * to.first.normalized();
        const auto strays = [&](double s) {
            const double r = 1 - s;
            const Vec3 point =
                r * r * (r * from.point + 3 * s * second) + s * s * (3 * r * third + s * to.point);
            CurvePoint foot = evaluate(curve_, range.at(s));
            foot = evaluate(curve_, range.clamp(range.at(s) + (point - foot.point).dot(foot.first) /
                                                                  foot.first.squaredNorm()));
            return across(point - foot.point, foot.first.normalized()).norm() > gap_;
        };
        if (depth < deepest && (strays(0.5) || strays(0.25))) {
            add({range.low, range.middle()}, depth + 1);
            add({range.middle(), range.high}, depth + 1);
            return;
        }
        spline_.poles.insert(spline_.poles.end(), {weighted(second), weighted(third)});
        spline_.basis.knots.resize(spline_.basis.knots.size() + 2, spline_.basis.knots.back() + length);
    }

    const Curve& curve_;
    double gap_;
    NurbsCurve spline_;
};

}  // namespace

CurvePoint evaluate_between(const std::array<Surface, 2>& surfaces, const Branch::Station& from,
                            const Branch::Station& to, double distance) {
    constexpr int most_steps = 12;
    constexpr double settled = 1e-8;  // the step after this one would be its square
    constexpr double grazing = 1e-7;  // below this sine, the normals no longer tell the tangent
    const Vec3 chord = (to.point - from.point).normalized();
    // At a station where the surfaces touch, the equations are singular, and the guide is the better answer.
    const double room = std::min(std::abs(distance), std::abs((to.point - from.point).norm() - distance)) / 4;
    CurvePoint at = guide(from, to, distance);
    for (int i = 0; i < most_steps; ++i) {
        const Level a = level_at(surfaces[0], at.point), b = level_at(surfaces[1], at.point);
        const Vec3 tangent = a.normal.cross(b.normal);
        const double advance = tangent.dot(chord);
        if (std::abs(advance) < grazing) break;
        const auto lowering = [&](double first, double second) -> Vec3 {
            return (second * a.normal - first * b.normal).cross(chord) / advance;
        };
        const Vec3 step = lowering(a.distance, b.distance);
        const double length = step.norm();
        if (length > room) break;
        at.point += step;
        if (length > Tolerance::roundoff && (length > settled || i == 0)) continue;
        at.first = tangent / advance;
        at.second = lowering(a.bending(at.first), b.bending(at.first));
        break;
    }
    return at;
}

CurvePoint evaluate_branch(const Branch& branch, double t) {
    const Leg leg = leg_at(branch, t);
    return evaluate_between(branch.surfaces, leg.from, leg.to, leg.distance);
}

std::vector<double> branch_breaks(const Branch& branch, Interval range) {
    const double period = branch.domain().length();
    const Interval inner{range.low + Tolerance::finest, range.high - Tolerance::finest};
    std::vector<double> breaks{range.low};
    const int first = branch.closed ? static_cast<int>(std::floor(range.low / period)) : 0;
    const int last = branch.closed ? static_cast<int>(std::floor(range.high / period)) : 0;
    for (int lap = first; lap <= last; ++lap)
        for (std::size_t i = 0; i + 1 < branch.stations.size(); ++i)
            if (const double t = lap * period + branch.stations[i].t; inner.contains(t)) breaks.push_back(t);
    breaks.push_back(range.high);
    return breaks;
}

Interval stretch_nearest(const Branch& branch, const Vec3& point, Interval range) {
    constexpr double arc_over_chord = 1.2;  // at most, between two stations
    const std::vector<double> breaks = branch_breaks(branch, range);
    if (breaks.size() <= 3) return range;
    std::vector<Vec3> points;
    points.reserve(breaks.size());
    double least = infinity;
    for (const double t : breaks) {
        const bool is_end = t == range.low || t == range.high;
        points.push_back(is_end ? evaluate_branch(branch, t).point : station_nearest(branch, t).point);
        least = std::min(least, (points.back() - point).norm());
    }
    Interval stretch;
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        const double longest = arc_over_chord * (points[i] - points[i - 1]).norm() + Tolerance::finest;
        if ((points[i - 1] - point).norm() + (points[i] - point).norm() - longest <= 2 * least)
            stretch.extend(Interval{breaks[i - 1], breaks[i]});
    }
    return stretch.empty() ? range : stretch;
}

IntersectionCurve transformed(const Branch& branch, const Transform& motion) {
    Branch moved = branch;
    for (Surface& surface : moved.surfaces) surface = transformed(surface, motion);
    for (Branch::Station& station : moved.stations)
        station = {motion * station.point, motion.linear() * station.tangent, station.t};
    return {std::make_shared<const Branch>(std::move(moved))};
}

NurbsCurve fit_spline(const Curve& curve, Interval range, double gap) {
    return SplineFitter(curve, gap).run(range);
}

}  // namespace unmill
