#include "recognition/part/polygon.h"

namespace unmill {

Polygon rectangle(const Box2& box) {
    return {box.min(), {box.max().x(), box.min().y()}, box.max(), {box.min().x(), box.max().y()}};
}

Polygon inscribed(const Vec2& centre, double radius) {
    constexpr int corners = 16;
    Polygon polygon;
    polygon.reserve(corners);
    const Eigen::Matrix2d turn = turn_by(full_turn / corners);
    for (Vec2 arm(radius, 0); polygon.size() < corners; arm = turn * arm) polygon.emplace_back(centre + arm);
    return polygon;
}

Polygon convex_hull(std::vector<Vec2> points) {
    std::ranges::sort(points, {}, [](const Vec2& p) { return std::pair(p.x(), p.y()); });
    Polygon hull;
    hull.reserve(points.size() + 1);
    for (int pass = 0; pass < 2 && !points.empty(); ++pass) {
        const std::size_t fixed = hull.size();
        for (const Vec2& point : points) {
            while (hull.size() >= fixed + 2 &&
                   cross(hull.back() - hull[hull.size() - 2], point - hull.back()) <= 0)
                hull.pop_back();
            hull.push_back(point);
        }
        hull.pop_back();
        std::ranges::reverse(points);
    }
    return hull;
}

Polygon clipped(const Polygon& polygon, const HalfPlane& kept) {
    Polygon rest;
    rest.reserve(polygon.size() + 1);
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const Vec2& from = polygon[i];
        const Vec2& to = polygon[(i + 1) % polygon.size()];
        const double a = kept.depth(from), b = kept.depth(to);
        if (a >= 0) rest.push_back(from);
        if (a * b < 0) rest.emplace_back(from + a / (a - b) * (to - from));
    }
    return rest;
}

double area_of(const Polygon& polygon) {
    double twice = 0;
    for (std::size_t i = 2; i < polygon.size(); ++i)
        twice += cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
    return twice / 2;
}

Vec2 middle_of(const Polygon& polygon) {
    Vec2 sum = Vec2::Zero();
    for (const Vec2& corner : polygon) sum += corner;
    return sum / static_cast<double>(polygon.size());
}

std::vector<Interval> gaps_between(std::vector<Interval> arcs) {
    if (arcs.empty()) return {{0, full_turn}};
    double reached = -infinity;
    for (Interval& arc : arcs) {
        const double start = unwrapped(arc.low, pi, full_turn);
        arc = {start, start + arc.length()};
        reached = std::max(reached, arc.high - full_turn);
    }
    std::ranges::sort(arcs, {}, &Interval::low);
    std::vector<Interval> gaps;
    for (const Interval& arc : arcs) {
        if (arc.low > reached) gaps.push_back({reached, arc.low});
        reached = std::max(reached, arc.high);
    }
    return gaps;
}

double widest_gap(std::vector<Interval> arcs) {
    double widest = 0;
    for (const Interval& gap : gaps_between(std::move(arcs))) widest = std::max(widest, gap.length());
    return widest;
}

}  // namespace unmill
