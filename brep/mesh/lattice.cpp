#include "brep/mesh/lattice.h"

namespace unmill {

Lattice::Lattice(const Chart& chart, const Border& border) : surface_(chart.surface()) {
    const ParameterSpace& space = chart.space();
    for (const Border::Post& post : border.posts) span_.extend(post.uv);
    for (const Border::Tip& tip : border.tips) span_.extend(Vec2(space.u.low, tip.v));
    if (span_.isEmpty()) span_.extend(Vec2(space.u.low, space.v.low));
    // On a torus the square's corner is a node of the face, so it is put where there is one anyway.
    const Vec2 corner = border.posts.empty() ? span_.min() : border.posts.front().uv;
    for (const int axis : {0, 1}) {
        const bool wraps = axis == 0 ? space.u_wraps : space.v_wraps;
        const Interval whole = axis == 0 ? space.u : space.v;
        if (wraps) {
            span_.min()[axis] = whole.low;
            span_.max()[axis] = whole.high;
        }
        const double length = std::max(span_.sizes()[axis], Tolerance::roundoff);
        origin_[axis] = wraps ? corner[axis] : span_.min()[axis] - length / 2;
        unit_[axis] = (wraps ? length : 2 * length) / Triangulation::size;
        const auto breaks_over = axis == 0 ? u_breaks_of : v_breaks_of;
        const std::size_t pieces = breaks_over(surface_, {span_.min()[axis], span_.max()[axis]}).size() - 1;
        density_[axis] = static_cast<double>(pieces) * unit_[axis] / length;
    }
}

GridStep Lattice::place_of(const Vec2& uv) const {
    return (uv - origin_).cwiseQuotient(unit_).array().round().cast<std::int64_t>();
}

Vec2 Lattice::weights() const {
    if (std::holds_alternative<Plane>(surface_)) return unit_;
    constexpr int cells = 8;
    constexpr double longest = 16;  // how many times as long as wide a triangle should get
    const Vec2 half = span_.sizes() / (2 * cells);
    Vec2 lengths = Vec2::Zero(), sags = Vec2::Zero();
    for (int i = 0; i < cells; ++i)
        for (const int j : {i, cells - 1 - i}) {
            const Vec2 uv = span_.min() + half.cwiseProduct(Vec2(2 * i + 1, 2 * j + 1));
            const Vec3 middle = point_at(surface_, uv);
            for (const int axis : {0, 1}) {
                const Vec2 step = half[axis] * Vec2::Unit(axis);
                const Vec3 from = point_at(surface_, uv - step), to = point_at(surface_, uv + step);
                lengths[axis] += (to - from).norm();
                sags[axis] += distance_to_segment(middle, from, to);
            }
        }
    if (lengths.minCoeff() <= 0) return Vec2::Ones();
    const Vec2 bends = sags.cwiseSqrt().cwiseQuotient(lengths);
    const Vec2 shares =
        bends.isZero(0) ? Vec2::Ones() : Vec2((bends / bends.maxCoeff()).cwiseMax(1 / longest));
    return shares.cwiseProduct(lengths).cwiseProduct(unit_).cwiseQuotient(half);
}

}  // namespace unmill
