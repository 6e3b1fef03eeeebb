// The free-form face is covered with balls, which are halved until each is clear of one of the two faces.

#include <fmt/core.h>

#include "brep/cells/stages.h"
#include "brep/refusal.h"

namespace unmill::cellular {
namespace {

using Window = Eigen::AlignedBox2d;

/// Whether a ball that meets a face's surface may also meet the face.
bool may_meet(const Complex& complex, OperandFace face, const Vec3& centre, double radius) {
    if (complex.query_of(face).locate(centre) != Location::outside) return true;
    const Solid& solid = complex.operands[face.operand].shape->solid;
    return std::ranges::any_of(solid.halfedges_of(face.face), [&](HalfedgeId side) {
        const Curve& curve = solid.curve_of(edge_of(side));
        return (point_at(curve, parameter_of(curve, centre, solid[edge_of(side)].range)) - centre).norm() <=
               radius;
    });
}

struct Search {
    const Complex& complex;
    OperandFace free_form, other;
    double finest;

    bool meets(const Window& window, int depth) const {
        constexpr double spare = 1.25;
        constexpr int deepest = 40;
        const Surface& surface = complex.query_of(free_form).chart().surface();
        const auto point = [&](double u, double v) {
            return point_at(surface, window.min() + Vec2(u, v).cwiseProduct(window.sizes()));
        };
        const Vec3 centre = point(0.5, 0.5);
        double radius = 0;
        for (const double u : {0.0, 0.5, 1.0})
            for (const double v : {0.0, 0.5, 1.0})
                radius = std::max(radius, spare * (point(u, v) - centre).norm());
        const double reach = radius + complex.gap();
        if (complex.box_of(other).exteriorDistance(centre) > reach ||
            distance_to(complex.query_of(other).chart().surface(), centre) > reach ||
            !may_meet(complex, other, centre, reach) || !may_meet(complex, free_form, centre, reach))
            return false;
        if (radius <= finest || depth == deepest) return true;

        const int longer =
            (point(1, 0.5) - point(0, 0.5)).norm() > (point(0.5, 1) - point(0.5, 0)).norm() ? 0 : 1;
        Window first = window, second = window;
        first.max()[longer] = second.min()[longer] = window.center()[longer];
        return meets(first, depth + 1) || meets(second, depth + 1);
    }
};

/// The parameters of the face: those of its loops, or all where it may hold a pole.
Window window_of(const Chart& chart) {
    const ParameterSpace& space = chart.space();
    Window window = chart.span();
    if (chart.closes_above() || window.isEmpty())
        return {Vec2(space.u.low, space.v.low), Vec2(space.u.high, space.v.high)};
    for (const double end : {space.v.low, space.v.high})
        if (chart.net_turns() != 0 && std::isfinite(end)) window.extend(Vec2(window.min().x(), end));
    return window;
}

}  // namespace

void check_clear(const Complex& complex, OperandFace free_form, OperandFace other) {
    constexpr double resolution = 1e-3;  // of the face's size
    const FaceQuery& query = complex.query_of(free_form);
    const Search search{complex, free_form, other, resolution * query.box().diagonal().norm()};
    const Window window = window_of(query.chart());
    const std::vector<double> us = u_breaks_of(query.chart().surface(), {window.min().x(), window.max().x()});
    const std::vector<double> vs = v_breaks_of(query.chart().surface(), {window.min().y(), window.max().y()});
    for (std::size_t i = 1; i < us.size(); ++i)
        for (std::size_t j = 1; j < vs.size(); ++j)
            if (search.meets({Vec2(us[i - 1], vs[j - 1]), Vec2(us[i], vs[j])}, 0))
                throw Refusal(RefusalKind::unsupported,
                              fmt::format("{} is free-form, and would be cut or touched by {}",
                                          complex.describe(free_form), complex.describe(other)));
}

}  // namespace unmill::cellular
