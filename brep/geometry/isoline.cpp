#include "brep/geometry/isoline.h"

#include <boost/math/tools/roots.hpp>

#include "brep/tolerance.h"

namespace unmill {
namespace {

NurbsCurve spline_isoline(const NurbsSurface& spline, int fixed, double value) {
    const SplineBasis &kept = fixed == 0 ? spline.v : spline.u, &crossed = fixed == 0 ? spline.u : spline.v;
    const std::size_t columns = spline.v.pole_count();
    NurbsCurve curve{kept, {}};
    for (std::size_t i = 0; i < kept.pole_count(); ++i) {
        // A row of homogeneous poles is blended as two curves without weights.
        NurbsCurve points{crossed, {}}, weights{crossed, {}};
        for (std::size_t j = 0; j < crossed.pole_count(); ++j) {
            const Pole& pole = spline.poles[fixed == 0 ? j * columns + i : i * columns + j];
            points.poles.push_back(weighted(pole.head<3>()));
            weights.poles.push_back(weighted({pole.w(), 0, 0}));
        }
        const double weight = evaluate_spline(weights, value).point.x();
        curve.poles.push_back(weighted(evaluate_spline(points, value).point / weight, weight));
    }
    return curve;
}

/// Where a profile crosses its axis, between its ends.
std::vector<double> axis_crossings(const RevolvedSurface& swept) {
    const std::vector<double> breaks = breaks_of(swept.profile, domain_of(swept.profile));
    const auto arm = [&](double v) { return swept.axis.radial(point_at(swept.profile, v)); };
    const double longest = std::ranges::max(breaks, {}, [&](double v) { return arm(v).norm(); });
    const auto reach = [&](double v) { return arm(v).dot(arm(longest)); };
    std::vector<double> crossings;
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        if ((reach(breaks[i - 1]) > 0) == (reach(breaks[i]) > 0)) continue;
        std::uintmax_t steps = std::numeric_limits<double>::digits;
        const boost::math::tools::eps_tolerance<double> enough;
        crossings.push_back(boost::math::tools::bisect(reach, breaks[i - 1], breaks[i], enough, steps).first);
    }
    return crossings;
}

}  // namespace

std::optional<std::pair<Curve, Interval>> isoline(const Surface& surface, int fixed, double value,
                                                  Interval span) {
    if (std::holds_alternative<OffsetSurface>(surface)) return std::nullopt;
    if (const auto* spline = std::get_if<NurbsSurface>(&surface))
        return {{spline_isoline(*spline, fixed, value), span}};
    if (const auto* swept = std::get_if<ExtrudedSurface>(&surface); swept != nullptr && fixed == 1)
        return {
            {transformed(swept->profile, Transform(Eigen::Translation3d(value * swept->direction))), span}};
    if (const auto* swept = std::get_if<RevolvedSurface>(&surface); swept != nullptr && fixed == 0) {
        const Eigen::Translation3d to_axis(swept->axis.origin);
        const Transform turn = to_axis * Eigen::AngleAxisd(value, swept->axis.direction) * to_axis.inverse();
        return {{transformed(swept->profile, turn), span}};
    }

    // The rest are lines and circles, which follow from their start.
    const SurfacePoint start = evaluate(surface, fixed == 0 ? Vec2(value, span.low) : Vec2(span.low, value));
    const Vec3 velocity = fixed == 0 ? start.dv : start.du;
    const bool round_in_v = std::holds_alternative<Sphere>(surface) || std::holds_alternative<Torus>(surface);
    if (fixed == 0 ? !round_in_v : std::holds_alternative<Plane>(surface))
        return {{Line{start.point, velocity.normalized()}, {0, velocity.norm() * span.length()}}};
    const double opposite = span.low + pi;
    const Vec3 arm =
        (start.point - point_at(surface, fixed == 0 ? Vec2(value, opposite) : Vec2(opposite, value))) / 2;
    return {
        {Circle{Frame::from(start.point - arm, arm.cross(velocity), arm), arm.norm()}, {0, span.length()}}};
}

/// Cubics with the surface's own points and derivatives at their ends, halved until they fit.
NurbsCurve fitted_isoline(const Surface& surface, int fixed, double value, Interval span) {
    constexpr double shortest_share = 1e-4;
    const auto at = [&](double t) {
        const SurfacePoint found = evaluate(surface, fixed == 0 ? Vec2(value, t) : Vec2(t, value));
        return std::pair(found.point, fixed == 0 ? found.dv : found.du);
    };
    std::vector<double> ends = fixed == 0 ? v_breaks_of(surface, span) : u_breaks_of(surface, span);
    std::ranges::reverse(ends);
    ends.pop_back();
    NurbsCurve curve{{3, std::vector(4, span.low)}, {weighted(at(span.low).first)}};
    std::vector<double>& knots = curve.basis.knots;
    while (!ends.empty()) {
        const Interval piece{knots.back(), ends.back()};
        const auto [from, leaving] = at(piece.low);
        const auto [to, arriving] = at(piece.high);
        const Vec3 second = from + piece.length() / 3 * leaving, third = to - piece.length() / 3 * arriving;
        const double error = ((from + 3 * (second + third) + to) / 8 - at(piece.middle()).first).norm();
        if (error > Tolerance::finest / 4 && piece.length() > shortest_share * span.length()) {
            ends.push_back(piece.middle());
            continue;
        }
        curve.poles.insert(curve.poles.end(), {weighted(second), weighted(third)});
        knots.insert(knots.end(), 2, piece.high);
        ends.pop_back();
    }
    curve.poles.push_back(weighted(at(span.high).first));
    knots.insert(knots.end(), 2, span.high);
    return curve;
}

std::vector<double> poles_of(const Surface& surface, double gap) {
    const ParameterSpace space = parameter_space(surface);
    if (!space.u_wraps) return {};
    std::vector<double> poles{space.v.low};
    if (const auto* swept = std::get_if<RevolvedSurface>(&surface);
        swept != nullptr && std::isfinite(space.v.length()))
        std::ranges::copy(axis_crossings(*swept), std::back_inserter(poles));
    if (!space.v_wraps) poles.push_back(space.v.high);
    std::erase_if(poles, [&](double v) {
        return !std::isfinite(v) ||
               (point_at(surface, {space.u.low, v}) - point_at(surface, {space.u.middle(), v})).norm() >
                   2 * gap;
    });
    return poles;
}

}  // namespace unmill
