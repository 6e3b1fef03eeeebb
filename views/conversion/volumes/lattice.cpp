// Cuts the guides of an arrangement into borders.

#include <boost/container/static_vector.hpp>

#include <map>

#include "views/conversion/volumes/arrangement.h"

namespace unmill::conversion {
namespace {

using Points = boost::container::static_vector<Vec2, 2>;

/// Curves that miss or cut each other by less than `gap` touch.
Points meetings(const Carrier& a, const Carrier& b, double gap) {
    if (a.is_circle() && !b.is_circle()) return meetings(b, a, gap);
    const Vec2 apart = b.origin - a.origin;
    if (!b.is_circle()) {
        const double slant = cross(a.direction, b.direction);
        if (std::abs(slant) <= Tolerance::roundoff) return {};
        return {a.at(cross(apart, b.direction) / slant)};
    }
    Vec2 foot = a.at(a.parameter_of(b.origin)), along = a.direction;
    double overlap = b.radius - (foot - b.origin).norm();
    if (a.is_circle()) {
        const double distance = apart.norm();
        if (distance <= gap) return {};
        overlap = std::min(a.radius + b.radius - distance, distance - std::abs(a.radius - b.radius));
        const double height = (distance + (a.radius * a.radius - b.radius * b.radius) / distance) / 2;
        foot = a.origin + std::clamp(height, -a.radius, a.radius) / distance * apart;
        along = apart.unitOrthogonal();
    }
    if (overlap < -gap) return {};
    if (overlap <= gap) return {foot};
    const Vec2 half_chord = std::sqrt(b.radius * b.radius - (foot - b.origin).squaredNorm()) * along;
    return {foot - half_chord, foot + half_chord};
}

bool holds(const Trace& trace, double parameter, double slack) {
    if (trace.carrier.is_circle()) parameter = unwrapped(parameter, trace.range.middle(), full_turn);
    return trace.range.contains(parameter, slack / trace.carrier.scale());
}

/// The guides on one carrier.
struct Track {
    Carrier carrier;
    std::vector<Guide> guides = {};
    std::vector<double> stops = {};   ///< Where solid guides cross it.
    std::vector<Trace> reaches = {};  ///< The guides, carried on to the next stops.
    std::vector<std::pair<double, std::size_t>> nodes = {};

    bool is_solid_at(double parameter, double slack) const {
        return std::ranges::any_of(guides, [&](const Guide& guide) {
            return guide.is_solid && holds(guide.trace, parameter, slack);
        });
    }
    bool reaches_to(double parameter, double slack) const {
        return std::ranges::any_of(reaches,
                                   [&](const Trace& reach) { return holds(reach, parameter, slack); });
    }
};

class Cutter {
public:
    Cutter(const Window& window, double gap)
        : window_(window.min() - Vec2::Constant(2 * gap), window.max() + Vec2::Constant(2 * gap)),
          gap_(gap) {}

    void add(Guide guide) {
        Trace& trace = guide.trace;
        const auto found = std::ranges::find_if(
            tracks_, [&](const Track& track) { return same(track.carrier, trace.carrier); });
        Track& track = found != tracks_.end() ? *found : tracks_.emplace_back(Track{trace.carrier});
        if (!trace.carrier.is_circle()) {
            Interval range;
            for (const double end : {trace.range.low, trace.range.high})
                range.extend(track.carrier.parameter_of(trace.carrier.at(end)));
            trace.range = range;
            trace.has_air_on_left =
                trace.has_air_on_left == (trace.carrier.direction.dot(track.carrier.direction) > 0);
        }
        trace.carrier = track.carrier;
        track.guides.push_back(std::move(guide));
    }

    Lattice cut() {
        const std::vector<Crossing> crossings = find_crossings();
        for (Track& track : tracks_)
            for (const Guide& guide : track.guides)
                track.reaches.push_back(reach_of(guide.trace, track.stops));
        for (const Crossing& crossing : crossings) {
            Track &first = tracks_[crossing.tracks[0]], &second = tracks_[crossing.tracks[1]];
            if (!first.reaches_to(crossing.parameters[0], 4 * gap_) ||
                !second.reaches_to(crossing.parameters[1], 4 * gap_))
                continue;
            const std::size_t node = node_at(crossing.point);
            first.nodes.emplace_back(first.carrier.parameter_of(points_[node]), node);
            second.nodes.emplace_back(second.carrier.parameter_of(points_[node]), node);
        }
        Lattice lattice;
        for (std::size_t i = 0; i < tracks_.size(); ++i) add_borders(i, lattice.borders);
        lattice.node_count = points_.size();
        return lattice;
    }

private:
    struct Crossing {
        Vec2 point;
        std::array<std::size_t, 2> tracks;
        std::array<double, 2> parameters;
    };

    bool same(const Carrier& a, const Carrier& b) const {
        if (a.is_circle() || b.is_circle())
            return (a.origin - b.origin).norm() <= 2 * gap_ && std::abs(a.radius - b.radius) <= 2 * gap_;
        const double middle = a.parameter_of(window_.center()), half = window_.diagonal().norm() / 2;
        return std::ranges::all_of(std::array{middle - half, middle + half}, [&](double end) {
            return std::abs(cross(a.at(end) - b.origin, b.direction)) <= 2 * gap_;
        });
    }

    /// The ends of traces are sampled from edges, which are coarser than surfaces.
    double end_slack() const { return 1e-4 * window_.diagonal().norm() + 4 * gap_; }

    /// Crossings of two lines come first, since they are the most exact, and so place the nodes.
    std::vector<Crossing> find_crossings() {
        std::vector<Crossing> crossings;
        for (std::size_t i = 0; i < tracks_.size(); ++i)
            for (std::size_t j = 0; j < i; ++j)
                for (const Vec2& point : meetings(tracks_[i].carrier, tracks_[j].carrier, gap_)) {
                    if (!window_.contains(point)) continue;
                    const std::array at{tracks_[i].carrier.parameter_of(point),
                                        tracks_[j].carrier.parameter_of(point)};
                    crossings.push_back({point, {i, j}, at});
                    if (tracks_[j].is_solid_at(at[1], 0)) tracks_[i].stops.push_back(at[0]);
                    if (tracks_[i].is_solid_at(at[0], 0)) tracks_[j].stops.push_back(at[1]);
                }
        std::stable_partition(crossings.begin(), crossings.end(), [&](const Crossing& crossing) {
            return !tracks_[crossing.tracks[0]].carrier.is_circle() &&
                   !tracks_[crossing.tracks[1]].carrier.is_circle();
        });
        return crossings;
    }

    Trace reach_of(const Trace& trace, const std::vector<double>& stops) const {
        const bool wraps = trace.carrier.is_circle();
        const double slack = end_slack() / trace.carrier.scale();
        double before = wraps ? full_turn : infinity, after = before;
        for (const double stop : stops)
            for (const auto& [nearest, beyond] :
                 {std::pair(&before, trace.range.low - stop), {&after, stop - trace.range.high}}) {
                const double distance = wraps ? unwrapped(beyond, pi, full_turn) : beyond;
                if (distance > slack) *nearest = std::min(*nearest, distance);
            }
        return {trace.carrier, {trace.range.low - before, trace.range.high + after}};
    }

    std::size_t node_at(const Vec2& point) {
        const double radius = 3 * gap_, key = point.x() + 0.6113 * point.y();
        for (auto near = by_key_.lower_bound(key - 2 * radius);
             near != by_key_.end() && near->first <= key + 2 * radius; ++near)
            if ((points_[near->second] - point).norm() <= radius) return near->second;
        by_key_.emplace(key, points_.size());
        points_.push_back(point);
        return points_.size() - 1;
    }

    void add_borders(std::size_t index, std::vector<Arrangement::Border>& borders) {
        Track& track = tracks_[index];
        const Carrier& carrier = track.carrier;
        auto& nodes = track.nodes;
        std::ranges::sort(nodes);
        nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
        if (carrier.is_circle()) {
            if (nodes.empty()) nodes.emplace_back(0.0, node_at(carrier.at(0)));
            nodes.emplace_back(nodes.front().first + full_turn, nodes.front().second);
        }
        for (std::size_t i = 1; i < nodes.size(); ++i) {
            const Interval range{nodes[i - 1].first, nodes[i].first};
            const double middle = range.at(0.4371);
            if (!track.reaches_to(middle, 0) || !window_.contains(carrier.at(middle))) continue;
            const std::array ends{nodes[i - 1].second, nodes[i].second};
            const double turn = carrier.is_circle() ? range.length() : 0;
            Arrangement::Border border{
                {points_[ends[0]], points_[ends[1]], turn, carrier.origin}, index, ends};
            double cost = infinity;
            for (const Guide& guide : track.guides) {
                const bool is_on = holds(guide.trace, middle, -end_slack());
                cost = std::min(cost, is_on ? guide.cost : guide.cost_beyond);
                if (is_on && guide.is_due) border.due_air_on_left = guide.trace.has_air_on_left;
            }
            border.cost = cost * range.length() * carrier.scale();
            borders.push_back(std::move(border));
        }
    }

    Window window_;
    double gap_;
    std::vector<Track> tracks_;
    std::vector<Vec2> points_;
    std::multimap<double, std::size_t> by_key_;
};

}  // namespace

Vec2 Carrier::at(double parameter) const {
    return origin + (is_circle() ? Vec2(radius * Vec2(std::cos(parameter), std::sin(parameter)))
                                 : Vec2(parameter * direction));
}

double Carrier::parameter_of(const Vec2& point) const {
    const Vec2 arm = point - origin;
    return is_circle() ? std::atan2(arm.y(), arm.x()) : arm.dot(direction);
}

Trace Trace::of(const Stroke& stroke) {
    if (!stroke.is_arc())
        return {{stroke.from, (stroke.to - stroke.from).normalized()}, {0, stroke.length()}};
    const Carrier circle{stroke.centre, Vec2::UnitX(), stroke.radius()};
    const double start = circle.parameter_of(stroke.turn > 0 ? stroke.from : stroke.to);
    return {circle, {start, start + std::abs(stroke.turn)}};
}

Lattice lattice_of(std::vector<Guide> guides, const Window& window, double rim_cost, double gap) {
    Cutter cutter(window, gap);
    for (Guide& guide : guides) cutter.add(std::move(guide));
    const Contour rim = Contour::rectangle(window.min(), window.max());
    for (const Stroke& side : rim.strokes()) cutter.add({Trace::of(side), rim_cost, rim_cost});
    return cutter.cut();
}

}  // namespace unmill::conversion
