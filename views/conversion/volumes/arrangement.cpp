#include "views/conversion/volumes/arrangement.h"

#include "brep/disjoint_sets.h"

namespace unmill::conversion {
namespace {

/// Of the rays that find a point's cell. It is askew, so that they miss the corners of any likely outline.
Vec2 ray_way() { return {std::cos(1.2579), std::sin(1.2579)}; }

std::vector<std::vector<std::size_t>> groups_of(DisjointSets& sets, std::size_t count) {
    std::vector<std::vector<std::size_t>> groups(count);
    for (std::size_t member = 0; member < count; ++member) groups[sets.find(member)].push_back(member);
    std::erase(groups, std::vector<std::size_t>());
    return groups;
}

struct Strike {
    double distance = infinity;
    bool from_left = false;
};

Strike strike(const Stroke& stroke, const Vec2& start, const Vec2& way, double least) {
    if (!stroke.is_arc()) {
        const Vec2 along = stroke.to - stroke.from;
        const double slant = cross(way, along), fraction = cross(stroke.from - start, way) / slant;
        const double distance = cross(stroke.from - start, along) / slant;
        return fraction >= 0 && fraction <= 1 && distance > least ? Strike{distance, slant > 0} : Strike{};
    }
    const Vec2 first = stroke.from - stroke.centre, arm = stroke.centre - start;
    const double squared = first.squaredNorm() - std::pow(cross(way, arm), 2);
    if (squared <= 0) return {};
    for (const double sign : {-1.0, 1.0}) {
        const double distance = arm.dot(way) + sign * std::sqrt(squared);
        const Vec2 hit = distance * way - arm;
        if (distance > least &&
            unwrapped(std::atan2(cross(first, hit), first.dot(hit)), pi, full_turn) <= stroke.turn)
            return {distance, sign > 0};
    }
    return {};
}

/// How far an arc, or a line, reaches along `way`, and where.
Vec2 farthest(const Stroke& stroke, const Vec2& way) {
    Vec2 end = stroke.from.dot(way) > stroke.to.dot(way) ? stroke.from : stroke.to;
    if (!stroke.is_arc()) return end;
    const Vec2 first = stroke.from - stroke.centre;
    const bool passes =
        unwrapped(std::atan2(cross(first, way), first.dot(way)), pi, full_turn) <= stroke.turn;
    return passes ? Vec2(stroke.centre + stroke.radius() * way) : end;
}

}  // namespace

Arrangement::Arrangement(const std::vector<Guide>& guides, const Window& window, double rim_cost,
                         double gap) {
    Lattice lattice = lattice_of(guides, window, rim_cost, gap);
    borders_ = std::move(lattice.borders);
    link(lattice.node_count);
    index();
    find_cells();
}

Stroke Arrangement::stroke_of(std::size_t side) const {
    const Stroke& stroke = borders_[side / 2].stroke;
    return side % 2 == 0 ? stroke : Stroke{stroke.to, stroke.from, -stroke.turn, stroke.centre};
}

/// Sides are sorted round a node by a short chord of each, which tells tangent ones apart.
void Arrangement::link(std::size_t node_count) {
    std::vector<std::vector<std::pair<double, std::size_t>>> fans(node_count);
    std::vector<double> shortest(node_count, infinity);
    for (const Border& border : borders_)
        for (const std::size_t node : border.nodes)
            shortest[node] = std::min(shortest[node], border.stroke.length());
    for (std::size_t side = 0; side < 2 * borders_.size(); ++side) {
        const std::size_t node = borders_[side / 2].nodes[side % 2];
        const Stroke stroke = stroke_of(side);
        const Vec2 chord = stroke.at(shortest[node] / stroke.length() / 4) - stroke.from;
        fans[node].emplace_back(std::atan2(chord.y(), chord.x()), side);
    }
    next_.resize(2 * borders_.size());
    for (auto& fan : fans) {
        std::ranges::sort(fan);
        for (std::size_t i = 0; i < fan.size(); ++i)
            next_[fan[(i + 1) % fan.size()].second ^ 1U] = fan[i].second;
    }
}

void Arrangement::index() {
    std::vector<Target> targets;
    for (std::size_t i = 0; i < borders_.size(); ++i) {
        const auto extent = [&stroke = borders_[i].stroke](const Vec2& way) {
            return Interval{farthest(stroke, -way).dot(way), farthest(stroke, way).dot(way)};
        };
        targets.push_back({i, extent(ray_way().unitOrthogonal()), extent(ray_way())});
        across_.extend(targets.back().across);
    }
    std::ranges::stable_sort(targets, {}, [](const Target& target) { return target.along.low; });
    lanes_.resize(1 + std::min<std::size_t>(borders_.size(), 64));
    const double scale = static_cast<double>(lanes_.size() - 1) / across_.length();
    for (const Target& target : targets)
        for (auto lane = static_cast<std::size_t>((target.across.low - across_.low) * scale);
             lane <= static_cast<std::size_t>((target.across.high - across_.low) * scale); ++lane)
            lanes_[lane].push_back(target);
}

std::optional<std::size_t> Arrangement::side_ahead(const Vec2& point) const {
    const Vec2 way = ray_way();
    const double place = point.dot(way.unitOrthogonal());
    if (!across_.contains(place)) return std::nullopt;
    const double scale = static_cast<double>(lanes_.size() - 1) / across_.length();
    double nearest = infinity;
    std::optional<std::size_t> side;
    const double start = point.dot(way);
    for (const Target& target : lanes_[static_cast<std::size_t>((place - across_.low) * scale)]) {
        if (target.along.low > start + nearest) break;
        if (target.along.high < start || !target.across.contains(place)) continue;
        const Strike found = strike(borders_[target.border].stroke, point, way, 0);
        if (found.distance >= nearest) continue;
        nearest = found.distance;
        side = 2 * target.border + (found.from_left ? 0 : 1);
    }
    return side;
}

/// A cycle round an island belongs with the one that a ray from the island's top meets.
void Arrangement::find_cells() {
    const std::size_t count = next_.size();
    DisjointSets cycles(count + 1), islands(count);
    for (std::size_t side = 0; side < count; ++side) {
        cycles.unite(side, next_[side]);
        islands.unite(side, next_[side]);
        islands.unite(side, side ^ 1U);
    }
    std::vector<double> areas(count + 1);
    for (std::size_t side = 0; side < count; ++side) {
        const Stroke stroke = stroke_of(side);
        areas[cycles.find(side)] += cross(stroke.from, stroke.to) / 2 + signed_area({stroke});
    }
    std::vector<std::pair<std::size_t, std::size_t>> joins;
    for (const std::vector<std::size_t>& island : groups_of(islands, count)) {
        const auto top_of = [&](std::size_t side) { return farthest(borders_[side / 2].stroke, ray_way()); };
        const Vec2 top = top_of(
            std::ranges::max(island, {}, [&](std::size_t side) { return top_of(side).dot(ray_way()); }));
        joins.emplace_back(
            std::ranges::min(island, {}, [&](std::size_t side) { return areas[cycles.find(side)]; }),
            side_ahead(top + 10 * Tolerance::finest * ray_way()).value_or(count));
    }
    for (const auto& [inner, outer] : joins) cycles.unite(inner, outer);
    std::vector<std::size_t> cells(count + 1, count + 1);
    cells[cycles.find(count)] = outside;
    sides_.resize(1);
    for (std::size_t side = 0; side < count; ++side) {
        std::size_t& cell = cells[cycles.find(side)];
        if (cell > count) {
            cell = sides_.size();
            sides_.emplace_back();
        }
        sides_[cell].push_back(side);
        borders_[side / 2].cells[side % 2] = cell;
    }
}

std::size_t Arrangement::cell_at(const Vec2& point) const {
    const std::optional<std::size_t> side = side_ahead(point);
    return side ? borders_[*side / 2].cells[*side % 2] : outside;
}

Vec2 Arrangement::point_in(std::size_t cell) const {
    const Stroke longest = stroke_of(std::ranges::max(
        sides_[cell], {}, [&](std::size_t side) { return borders_[side / 2].stroke.length(); }));
    const Vec2 start = longest.at(0.4371), way = longest.left_at(start);
    double width = longest.length();
    for (const std::size_t side : sides_[cell])
        width =
            std::min(width, strike(borders_[side / 2].stroke, start, way, 10 * Tolerance::finest).distance);
    return start + 0.4371 * width * way;
}

Circuit Arrangement::circuit_from(std::size_t side, const std::vector<bool>& is_chosen,
                                  std::vector<bool>& is_done) const {
    std::vector<std::size_t> sides;
    while (!is_done[side]) {
        is_done[side] = true;
        sides.push_back(side);
        side = next_[side];
        while (is_chosen[borders_[side / 2].cells[1 - side % 2]]) side = next_[side ^ 1U];
    }
    const auto differ = [&](std::size_t a, std::size_t b) {
        return borders_[a / 2].carrier != borders_[b / 2].carrier;
    };
    if (const auto corner = std::ranges::adjacent_find(sides, differ); corner != sides.end())
        std::rotate(sides.begin(), corner + 1, sides.end());
    Circuit circuit;
    for (std::size_t i = 0; i < sides.size(); ++i) {
        const Stroke stroke = stroke_of(sides[i]);
        if (i == 0 || differ(sides[i - 1], sides[i])) {
            circuit.push_back(stroke);
        } else {
            circuit.back().to = stroke.to;
            circuit.back().turn += stroke.turn;
        }
    }
    return circuit;
}

std::vector<std::vector<Circuit>> Arrangement::areas_of(const std::vector<bool>& is_chosen) const {
    DisjointSets joined(cell_count());
    for (const Border& border : borders_)
        if (is_chosen[border.cells[0]] && is_chosen[border.cells[1]])
            joined.unite(border.cells[0], border.cells[1]);
    std::vector<std::vector<Circuit>> areas;
    std::vector<bool> is_done(next_.size());
    for (const std::vector<std::size_t>& cells : groups_of(joined, cell_count())) {
        if (!is_chosen[cells.front()]) continue;
        std::vector<Circuit>& circuits = areas.emplace_back();
        for (const std::size_t cell : cells)
            for (const std::size_t side : sides_[cell])
                if (!is_done[side] && !is_chosen[borders_[side / 2].cells[1 - side % 2]])
                    circuits.push_back(circuit_from(side, is_chosen, is_done));
        std::ranges::sort(circuits, std::greater(), signed_area);
        if (circuits.empty()) areas.pop_back();
    }
    return areas;
}

}  // namespace unmill::conversion
