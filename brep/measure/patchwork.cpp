#include "brep/measure/patchwork.h"

#include "brep/geometry/ray.h"

namespace unmill {
namespace {

/// A piece between breaks turns too little to stray further than this share of its size.
constexpr double bulge = 0.15;

/// At least a few lines, and no more than it takes to follow the surface's turns.
template <class Point>
std::vector<double> grid_lines(const std::vector<double>& breaks, Point point_at_line) {
    constexpr double fewest_cells = 3, straight_enough = 0.995;
    const Interval range{breaks.front(), breaks.back()};
    const double widest = range.length() / fewest_cells;
    std::vector<double> lines{range.low};
    const auto reach = [&](double end) {
        const Interval piece{lines.back(), end};
        const int count = std::max(1, static_cast<int>(std::lround(piece.length() / widest)));
        for (int i = 1; i <= count; ++i) lines.push_back(piece.at(1.0 * i / count));
    };
    Vec3 start = point_at_line(range.low), last = start;
    double walked = 0;
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        const Vec3 next = point_at_line(breaks[i]);
        const double step = (next - last).norm();
        if (i > 1 && (next - start).norm() <= straight_enough * (walked + step)) {
            reach(breaks[i - 1]);
            start = last;
            walked = 0;
        }
        walked += step;
        last = next;
    }
    reach(range.high);
    return lines;
}

Interval covered(Interval span, Interval all, bool wraps, bool whole) {
    if (whole && std::isfinite(all.length())) return all;
    if (wraps) return span.length() >= all.length() ? all : span;
    return {all.clamp(span.low), all.clamp(span.high)};
}

std::optional<Patchwork::Crossing> pierce(const Surface& surface, const Axis& ray,
                                          const Eigen::AlignedBox2d& cell) {
    constexpr int most_steps = 12;
    constexpr double spill = 0.05;
    Vec2 uv = cell.center();
    for (int step = 0; step < most_steps; ++step) {
        const SurfacePoint at = evaluate(surface, uv);
        const Vec3 miss = -ray.radial(at.point);
        if (miss.norm() <= Tolerance::finest / 10) {
            const bool in_cell =
                ((uv - cell.center()).cwiseAbs() - (0.5 + spill) * cell.sizes()).maxCoeff() <= 0;
            const bool grazes = Tolerance::perpendicular(at.du.cross(at.dv).normalized(), ray.direction);
            if (!in_cell || grazes) break;
            return Patchwork::Crossing{ray.height_of(at.point), uv};
        }
        const double span = at.du.cross(at.dv).dot(ray.direction);
        if (span == 0) break;
        uv += Vec2(miss.cross(at.dv).dot(ray.direction), at.du.cross(miss).dot(ray.direction)) / span;
        const Vec2 inside =
            uv.cwiseMax(cell.min() - cell.sizes() / 2).cwiseMin(cell.max() + cell.sizes() / 2);
        if (inside != uv && step >= 2) break;
        uv = inside;
    }
    return std::nullopt;
}

/// Whether the surface does not fall as it leaves by a border of its own. Then what is highest there is on an
/// edge, or outside the face. A pole is no such border.
bool rises_to_border(const Surface& surface, const Vec3& direction, const Vec2& uv,
                     const Eigen::AlignedBox2d& within) {
    constexpr double pinched = 1e-3;
    const auto side = [&](int i) { return uv[i] == within.max()[i] ? 1 : uv[i] == within.min()[i] ? -1 : 0; };
    if (side(0) == 0 && side(1) == 0) return false;
    const ParameterSpace space = parameter_space(surface);
    const SurfacePoint at = evaluate(surface, uv);
    const Vec2 spans = Vec2(at.du.norm(), at.dv.norm()).cwiseProduct(within.sizes());
    if (spans.minCoeff() <= pinched * spans.maxCoeff()) return false;
    const auto rises = [&](int i, const Vec3& tangent) {
        return side(i) != 0 && side(i) * direction.dot(tangent) >= -Tolerance::roundoff * tangent.norm();
    };
    return (!space.u_wraps && rises(0, at.du)) || (!space.v_wraps && rises(1, at.dv));
}

std::optional<Vec2> climb(const Surface& surface, const Vec3& direction, Vec2 uv, Vec2 stride,
                          const Eigen::AlignedBox2d& within) {
    constexpr int halvings = 16, most_moves = 200;
    double height = direction.dot(point_at(surface, uv));
    for (int halved = 0, moves = 0; halved < halvings && moves < most_moves; ++moves) {
        const Vec2 before = uv;
        for (const Vec2& way : {Vec2(1, 0), Vec2(-1, 0), Vec2(0, 1), Vec2(0, -1)}) {
            const Vec2 next = (uv + way.cwiseProduct(stride)).cwiseMax(within.min()).cwiseMin(within.max());
            if (next == uv) continue;
            if (const double higher = direction.dot(point_at(surface, next));
                higher > height + Tolerance::roundoff) {
                height = higher;
                uv = next;
            }
        }
        if (uv != before) continue;
        if (halved > 0 && rises_to_border(surface, direction, uv, within)) return std::nullopt;
        stride /= 2;
        ++halved;
    }
    return uv;
}

}  // namespace

Patchwork::Patchwork(const Chart& chart) {
    const Surface& surface = chart.surface();
    const ParameterSpace& space = chart.space();
    const Eigen::AlignedBox2d& span = chart.span();
    // Beyond its loops, a face may reach a pole, or all the rest of a closed surface.
    const bool whole = span.isEmpty() || chart.net_turns() != 0 || chart.closes_above();
    const Interval u = covered({span.min().x(), span.max().x()}, space.u, space.u_wraps, whole);
    const Interval v = covered({span.min().y(), span.max().y()}, space.v, space.v_wraps, whole);
    if (u.length() <= 0 || v.length() <= 0) return;
    u_ = grid_lines(u_breaks_of(surface, u), [&](double t) { return point_at(surface, {t, v.middle()}); });
    v_ = grid_lines(v_breaks_of(surface, v), [&](double t) { return point_at(surface, {u.middle(), t}); });

    nodes_.reserve(u_.size() * v_.size());
    for (const double i : u_)
        for (const double j : v_) nodes_.push_back(point_at(surface, {i, j}));
    cells_.reserve(nodes_.size());
    rows_.resize(u_.size() - 1);
    for (std::size_t i = 0; i + 1 < u_.size(); ++i) {
        for (std::size_t j = 0; j + 1 < v_.size(); ++j) {
            Box corners(node(i, j));
            corners.extend(node(i + 1, j)).extend(node(i, j + 1)).extend(node(i + 1, j + 1));
            const Vec3 room = Vec3::Constant(bulge * corners.diagonal().norm());
            cells_.emplace_back(corners.min() - room, corners.max() + room);
            rows_[i].extend(cells_.back());
        }
        box_.extend(rows_[i]);
    }
}

std::vector<Patchwork::Crossing> Patchwork::crossings(const Surface& surface, const Axis& ray,
                                                      Interval reach) const {
    std::vector<Crossing> found;
    const RayClipper clipper(ray);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        if (!clipper.meets(rows_[i], reach)) continue;
        for (std::size_t j = 0; j + 1 < v_.size(); ++j) {
            if (!clipper.meets(cell(i, j), reach)) continue;
            const auto crossing = pierce(surface, ray, {Vec2(u_[i], v_[j]), Vec2(u_[i + 1], v_[j + 1])});
            if (!crossing || !reach.contains(crossing->distance)) continue;
            const auto is_same = [&](const Crossing& other) {
                return std::abs(other.distance - crossing->distance) <= 100 * Tolerance::finest;
            };
            if (std::ranges::none_of(found, is_same)) found.push_back(*crossing);
        }
    }
    return found;
}

std::vector<Vec2> Patchwork::summits(const Surface& surface, const Vec3& direction, double floor) const {
    std::vector<Vec2> found;
    if (nodes_.empty()) return found;
    const Eigen::AlignedBox2d within(Vec2(u_.front(), v_.front()), Vec2(u_.back(), v_.back()));
    for (std::size_t i = 0; i < u_.size(); ++i) {
        for (std::size_t j = 0; j < v_.size(); ++j) {
            const std::size_t i0 = i == 0 ? 0 : i - 1, i1 = std::min(i + 1, u_.size() - 1);
            const std::size_t j0 = j == 0 ? 0 : j - 1, j1 = std::min(j + 1, v_.size() - 1);
            const auto height = [&](std::size_t a, std::size_t b) { return direction.dot(node(a, b)); };
            Interval around;
            for (const double other : {height(i0, j), height(i1, j), height(i, j0), height(i, j1)})
                around.extend(other);
            // A summit between nodes is less far above the highest of them than the lowest is below.
            const double here = height(i, j);
            if (here < around.high || here + (here - around.low) <= floor + Tolerance::finest) continue;
            const Vec2 stride = Vec2(u_[i1] - u_[i0], v_[j1] - v_[j0]) / 4;
            if (const auto summit = climb(surface, direction, {u_[i], v_[j]}, stride, within))
                found.push_back(*summit);
        }
    }
    return found;
}

}  // namespace unmill
