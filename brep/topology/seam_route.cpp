#include "brep/topology/seam_route.h"

namespace unmill {
namespace {

using Sample = LoopTrace::Sample;

/// The share of an edge within which a split would leave a sliver, and by which samples keep off a pole.
constexpr double sliver = 1e-3;

Vec3 point_on(const Solid& solid, HalfedgeId side, double fraction) {
    const Edge& edge = solid[edge_of(side)];
    return point_at(solid[edge.curve], edge.range.at(is_forward(side) ? fraction : 1 - fraction));
}

Sample sample_at(const Solid& solid, HalfedgeId side, double fraction, const Vec2& near) {
    const Surface& surface = solid.surface_of(solid.face_of(side));
    return {side, fraction, parameters_near(surface, point_on(solid, side, fraction), near)};
}

/// Goes on from the last sample to `fraction`, in steps short enough to be unwrapped the right way.
void advance(const Solid& solid, const Vec2& periods, double fraction, std::vector<Sample>& samples) {
    constexpr double longest_share = 1.0 / 12;
    const Sample last = samples.back(), next = sample_at(solid, last.side, fraction, last.uv);
    if ((next.uv - last.uv).cwiseAbs().cwiseQuotient(periods).maxCoeff() <= longest_share ||
        fraction - last.fraction < sliver) {
        samples.push_back(next);
        return;
    }
    advance(solid, periods, (last.fraction + fraction) / 2, samples);
    advance(solid, periods, fraction, samples);
}

std::vector<double> fractions_along(const Solid& solid, HalfedgeId side) {
    const Edge& edge = solid[edge_of(side)];
    std::vector<double> fractions{0.5};
    for (const double t : breaks_of(solid[edge.curve], edge.range)) {
        const double share = (t - edge.range.low) / edge.range.length();
        fractions.push_back(is_forward(side) ? share : 1 - share);
    }
    std::ranges::sort(fractions);
    return fractions;
}

class Router {
public:
    Router(const Solid& solid, const Surface& surface, int fixed)
        : solid_(solid), surface_(surface), space_(parameter_space(surface)), fixed_(fixed) {}

    Interval period() const { return fixed_ == 0 ? space_.u : space_.v; }

    std::vector<Stop> stops_on(const LoopTrace& trace, double value) const {
        std::vector<Stop> stops;
        if (trace.tip) stops.push_back({{trace.loop, trace.tip->leaving}, 0, trace.tip->v});
        const auto lap = [&](const Sample& at) {
            return std::floor((at.uv[fixed_] - value) / period().length());
        };
        for (std::size_t i = 1; i < trace.samples.size(); ++i) {
            Sample before = trace.samples[i - 1], after = trace.samples[i];
            if (before.fraction == 0 && is_on_line(before, value)) {
                stops.push_back(stop_at(before));
            } else if (before.side == after.side && lap(before) != lap(after)) {
                while (after.fraction - before.fraction > Tolerance::roundoff) {
                    const Sample middle =
                        sample_at(solid_, before.side, (before.fraction + after.fraction) / 2, before.uv);
                    (lap(middle) == lap(before) ? before : after) = middle;
                }
                stops.push_back(stop_at(before));
            }
        }
        return stops;
    }

    /// No other stop of either loop is between the closest pair, so the face fills that stretch but for
    /// holes.
    std::vector<Stop> closest_pair(const std::vector<Stop>& starts, const std::vector<Stop>& ends) const {
        std::vector<Stop> pair;
        for (const Stop& start : starts)
            for (Stop end : ends) {
                end.height = above(end.height, start.height);
                const double length = end.height - start.height;
                if (length > Tolerance::angle && (pair.empty() || length < pair[1].height - pair[0].height))
                    pair = {start, end};
            }
        return pair;
    }

    /// Breaks the stretch where it first enters each hole, and goes on from where it last leaves it.
    void hop_over(std::vector<Stop> on_holes, std::vector<Stop>& stops) const {
        const Stop end = stops.back();
        stops.pop_back();
        for (Stop& stop : on_holes) stop.height = above(stop.height, stops.front().height);
        std::ranges::stable_sort(on_holes, {}, &Stop::height);
        std::erase_if(on_holes, [&](const Stop& stop) { return stop.height >= end.height; });
        for (const Stop& entry : on_holes) {
            if (entry.height <= stops.back().height) continue;
            const auto on_same_hole = [&](const Stop& stop) { return stop.corner.loop == entry.corner.loop; };
            stops.insert(stops.end(),
                         {entry, *std::find_if(on_holes.rbegin(), on_holes.rend(), on_same_hole)});
        }
        stops.push_back(end);
    }

private:
    double above(double height, double start) const {
        if (!space_.v_wraps) return height;
        const double length = (fixed_ == 0 ? space_.v : space_.u).length();
        return unwrapped(height, start + length / 2 + Tolerance::angle, length);
    }

    bool is_on_line(const Sample& sample, double value) const {
        Vec2 on_line = sample.uv;
        on_line[fixed_] = value;
        return solid_.tolerance().same(point_at(surface_, on_line), point_at(surface_, sample.uv));
    }

    Stop stop_at(const Sample& sample) const {
        const Vec3 point = point_on(solid_, sample.side, sample.fraction);
        const HalfedgeId nearest = sample.fraction < 0.5 ? sample.side : solid_[sample.side].next;
        if (sample.fraction == 0 || solid_.tolerance().same(point, solid_[solid_.origin(nearest)].point))
            return {corner_before(solid_, nearest), 0, sample.uv[1 - fixed_]};
        return {corner_before(solid_, sample.side), sample.fraction, sample.uv[1 - fixed_]};
    }

    const Solid& solid_;
    const Surface& surface_;
    ParameterSpace space_;
    int fixed_;
};

}  // namespace

bool LoopTrace::is_near(int fixed, double value, double period) const {
    constexpr double margin = 1.1;  // for what the loop does between its samples
    const double middle = span.center()[fixed];
    return std::abs(unwrapped(value, middle, period) - middle) <= margin * span.sizes()[fixed] / 2;
}

LoopTrace trace_of(const Solid& solid, LoopId loop, const std::vector<double>& poles) {
    const Surface& surface = solid.surface_of(solid[loop].face);
    const ParameterSpace space = parameter_space(surface);
    const Vec2 periods(space.u.length(), space.v_wraps ? space.v.length() : infinity);
    const auto pole_at = [&](VertexId vertex) {
        return std::ranges::find_if(poles, [&](double v) {
            return (point_at(surface, {space.u.low, v}) - solid[vertex].point).norm() <=
                   2 * solid.tolerance().length();
        });
    };
    LoopTrace trace;
    trace.loop = loop;
    for (const HalfedgeId side : solid.halfedges_of(loop)) {
        const auto pole = pole_at(solid.origin(side));
        if (pole != poles.end()) trace.tip = {side, *pole};
        const Interval part{pole != poles.end() ? sliver : 0,
                            pole_at(solid.target(side)) != poles.end() ? 1 - sliver : 1};
        const Vec2 near = trace.samples.empty() ? parameters_of(surface, point_on(solid, side, part.low))
                                                : trace.samples.back().uv;
        trace.samples.push_back(sample_at(solid, side, part.low, near));
        for (const double fraction : fractions_along(solid, side))
            if (part.clamp(fraction) > trace.samples.back().fraction)
                advance(solid, periods, part.clamp(fraction), trace.samples);
    }
    for (const Sample& sample : trace.samples) trace.span.extend(sample.uv);
    if (!trace.tip)
        trace.turns = (trace.samples.back().uv - trace.samples.front().uv)
                          .cwiseQuotient(periods)
                          .array()
                          .round()
                          .cast<int>();
    return trace;
}

std::vector<double> trial_values(Interval period, int fixed, const std::vector<LoopTrace>& holes) {
    constexpr int evenly_spread = 16;
    std::vector<double> middles, values;
    middles.reserve(holes.size());
    for (const LoopTrace& hole : holes)
        middles.push_back(unwrapped(hole.span.center()[fixed], period.middle(), period.length()));
    std::ranges::sort(middles);
    for (int i = 0; i < evenly_spread; ++i) values.push_back(period.at(1.0 * i / evenly_spread));
    for (std::size_t i = 1; i < middles.size(); ++i) values.push_back((middles[i - 1] + middles[i]) / 2);
    values.insert(values.end(), middles.begin(), middles.end());
    return values;
}

Route round_route(const Solid& solid, const LoopTrace& hole, const std::vector<LoopTrace>& others) {
    constexpr double off_centre = 0.47;  // where no symmetry puts a vertex
    const Surface& surface = solid.surface_of(solid[hole.loop].face);
    const Router router(solid, surface, 0);
    const double value = Interval{hole.span.min().x(), hole.span.max().x()}.at(off_centre);
    const std::vector<Stop> own = router.stops_on(hole, value);
    if (own.empty()) return {};
    std::vector<Stop> stops = router.closest_pair({std::ranges::max(own, {}, &Stop::height)},
                                                  {std::ranges::min(own, {}, &Stop::height)});
    if (stops.empty()) return {};
    std::vector<Stop> on_others;
    for (const LoopTrace& other : others)
        std::ranges::copy(router.stops_on(other, value), std::back_inserter(on_others));
    router.hop_over(on_others, stops);
    return {value, stops};
}

Route best_route(const Solid& solid, int fixed, const LoopTrace& lower, const LoopTrace& upper,
                 const std::vector<LoopTrace>& holes) {
    constexpr int split_cost = 1, hole_cost = 4, sliver_cost = 16, inner_knot_cost = 32;
    const Surface& surface = solid.surface_of(solid[lower.loop].face);
    const Router router(solid, surface, fixed);
    const Interval period = router.period();
    std::vector<double> values;
    for (const LoopTrace* end : {&lower, &upper})
        for (const Sample& sample : end->samples)
            if (sample.fraction == 0) values.push_back(sample.uv[fixed]);
    std::ranges::copy(trial_values(period, fixed, holes), std::back_inserter(values));

    Route best;
    int least = std::numeric_limits<int>::max();
    for (const double value : values) {
        // To other kernels a closed spline surface may not be periodic, and then has one place for a seam.
        int cost = std::holds_alternative<NurbsSurface>(surface) && value != period.low ? inner_knot_cost : 0;
        const auto in_the_way = [&](const LoopTrace& hole) {
            return hole.is_near(fixed, value, period.length());
        };
        cost += hole_cost * static_cast<int>(std::ranges::count_if(holes, in_the_way));
        if (cost >= least) continue;
        std::vector<Stop> stops =
            router.closest_pair(router.stops_on(lower, value), router.stops_on(upper, value));
        if (stops.empty()) continue;
        std::vector<Stop> on_holes;
        for (const LoopTrace& hole : holes)
            if (in_the_way(hole))
                std::ranges::copy(router.stops_on(hole, value), std::back_inserter(on_holes));
        router.hop_over(on_holes, stops);
        for (const Stop& stop : stops)
            if (stop.fraction > 0)
                cost += std::min(stop.fraction, 1 - stop.fraction) < sliver ? sliver_cost : split_cost;
        if (cost >= least) continue;
        least = cost;
        best = {value, std::move(stops)};
    }
    return best;
}

}  // namespace unmill
