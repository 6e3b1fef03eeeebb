#include "brep/mesh/wireframe.h"

#include <set>

namespace unmill {
namespace {

constexpr double widest_turn = pi / 6;  // so that a hole smaller than the tolerance is still round

struct Sample {
    double parameter;
    Vec3 point;
};

/// Goes on from the last sample to `end`, in steps that follow the curve within `sag`.
void follow(const Curve& curve, const Sample& end, double sag, std::vector<Sample>& samples, int depth = 0) {
    constexpr int deepest = 16;
    const Sample start = samples.back();
    const auto at = [&](double fraction) {
        const double parameter = Interval{start.parameter, end.parameter}.at(fraction);
        return Sample{parameter, point_at(curve, parameter)};
    };
    const std::array between{at(0.25), at(0.5), at(0.75)};
    const auto strays = [&](const Sample& sample) {
        return distance_to_segment(sample.point, start.point, end.point) > sag;
    };
    if (depth < deepest && std::ranges::any_of(between, strays)) {
        follow(curve, between[1], sag, samples, depth + 1);
        follow(curve, end, sag, samples, depth + 1);
    } else {
        samples.insert(samples.end(), {between[0], between[1], between[2], end});
    }
}

/// Douglas and Peucker's rule: adds the parameters, between the two ends, that a chain needs.
void thin_out(const Sample* first, const Sample* last, double sag, bool must_split,
              std::vector<double>& kept) {
    const Sample* farthest = first + (last - first) / 2;
    double most = 0;
    for (const Sample* sample = first + 1; sample < last; ++sample) {
        const double distance = distance_to_segment(sample->point, first->point, last->point);
        if (distance <= most + Tolerance::finest / 2) continue;
        most = distance;
        farthest = sample;
    }
    const double of_widest_turn = (last->point - first->point).norm() * std::tan(widest_turn / 4) / 2;
    if (!must_split && most <= std::min(sag, of_widest_turn)) return;
    thin_out(first, farthest, sag, false, kept);
    kept.push_back(farthest->parameter);
    thin_out(farthest, last, sag, false, kept);
}

/// A curved edge gets at least one, so that two edges between the same vertices do not fall together.
std::vector<double> inner_parameters(const Curve& curve, Interval range, double sag) {
    std::vector<double> parameters;
    if (std::holds_alternative<Line>(curve)) return parameters;
    if (const auto* circle = std::get_if<Circle>(&curve)) {
        const double step = std::min(widest_turn, std::sqrt(8 * sag / circle->radius));
        const int count = std::max(2, static_cast<int>(std::ceil(range.length() / step - Tolerance::angle)));
        for (int i = 1; i < count; ++i) parameters.push_back(range.at(1.0 * i / count));
        return parameters;
    }
    constexpr double unseen_share = 0.05;  // a 16th of what `follow` allows lies between its samples
    const std::vector<double> breaks = breaks_of(curve, range);
    std::vector<Sample> samples{{range.low, point_at(curve, range.low)}};
    for (std::size_t i = 1; i < breaks.size(); ++i)
        follow(curve, {breaks[i], point_at(curve, breaks[i])}, sag / 2, samples);
    thin_out(&samples.front(), &samples.back(), (1 - unseen_share) * sag, true, parameters);
    return parameters;
}

std::uint32_t add(Wireframe& wires, const Vec3& point) {
    wires.points.push_back(point);
    return static_cast<std::uint32_t>(wires.points.size() - 1);
}

}  // namespace

Wireframe wireframe_of(const Solid& solid, double chord) {
    Wireframe wires;
    SideArray<VertexId, std::uint32_t> corners(solid.all<Vertex>().capacity());
    for (const VertexId vertex : solid.vertices())
        if (solid[vertex].halfedge) corners[vertex] = add(wires, solid[vertex].point);
    std::set<std::pair<VertexId, VertexId>> joined;
    wires.stops.resize(solid.all<Edge>().capacity());
    for (const EdgeId edge : solid.edges()) {
        const Curve& curve = solid.curve_of(edge);
        const Interval range = solid[edge].range;
        std::vector<Wireframe::Stop>& stops = wires.stops[edge];
        stops.push_back({range.low, corners[solid.origin(forward(edge))]});
        std::vector<double> inner = inner_parameters(curve, range, side_share * chord);
        // Where a solid touches itself, two straight edges may join the same vertices.
        if (inner.empty() &&
            !joined.insert(std::minmax(solid.origin(forward(edge)), solid.target(forward(edge)))).second)
            inner.push_back(range.middle());
        for (const double parameter : inner)
            stops.push_back({parameter, add(wires, point_at(curve, parameter))});
        stops.push_back({range.high, corners[solid.target(forward(edge))]});
    }
    return wires;
}

void halve(const Solid& solid, std::vector<WireLink> links, Wireframe& wires) {
    std::ranges::sort(links, std::greater());  // A new stop moves only those after it.
    links.erase(std::unique(links.begin(), links.end()), links.end());
    for (const WireLink& link : links) {
        std::vector<Wireframe::Stop>& stops = wires.stops[link.edge];
        const double middle = (stops[link.first].parameter + stops[link.first + 1].parameter) / 2;
        stops.insert(stops.begin() + static_cast<std::ptrdiff_t>(link.first + 1),
                     {middle, add(wires, point_at(solid.curve_of(link.edge), middle))});
    }
}

double distance_to_segment(const Vec3& point, const Vec3& from, const Vec3& to) {
    const Vec3 step = to - from, arm = point - from;
    if (step.isZero(0)) return arm.norm();
    return (arm - std::clamp(arm.dot(step) / step.squaredNorm(), 0.0, 1.0) * step).norm();
}

}  // namespace unmill
