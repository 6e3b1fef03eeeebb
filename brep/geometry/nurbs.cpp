#include "brep/geometry/nurbs.h"

#include <fmt/core.h>

#include <array>

#include "brep/geometry/spline_point.h"
#include "brep/refusal.h"

namespace unmill {
namespace {

/// The last knot of the domain that is at or before `t`, and starts a span. The search has no branch to
/// mispredict.
const double* span_at(const SplineBasis& basis, double t) {
    const double* span = basis.knots.data() + basis.degree;
    const double end = basis.knots[basis.pole_count()];
    t = std::max(t, *span);
    for (std::size_t count = basis.pole_count() - basis.degree; count > 1; count -= count / 2) {
        const double knot = span[count / 2];
        span += count / 2 * (static_cast<std::size_t>(knot <= t) & static_cast<std::size_t>(knot < end));
    }
    return span;
}

/// The basis functions that are not zero at one parameter, and their derivatives.
template <int Derivatives>
class BasisValues {
public:
    BasisValues(const SplineBasis& basis, double t) {
        if (const Interval domain = basis.domain(); basis.wraps && !domain.contains(t))
            t = unwrapped(t, domain.middle(), domain.length());
        const double* span = span_at(basis, t);
        first_pole_ = span - basis.knots.data() - basis.degree;
        // With a constant degree the loops unroll, and the values stay in registers.
        switch (basis.degree) {
            case 1: compute(span, t, std::integral_constant<int, 1>()); break;
            case 2: compute(span, t, std::integral_constant<int, 2>()); break;
            case 3: compute(span, t, std::integral_constant<int, 3>()); break;
            default: compute(span, t, basis.degree); break;
        }
    }

    std::size_t first_pole() const { return first_pole_; }
    double operator()(int order, int i) const { return rows_[order][i]; }

private:
    using Row = std::array<double, SplineBasis::highest_degree + 1>;

    /// The derivative of order k comes from that of order k - 1 and one degree lower.
    template <class Degree>
    void compute(const double* span, double t, Degree given) {
        const int highest = given;
        std::array<Row, Derivatives + 1>& rows = rows_;
        for (int order = 0; order <= Derivatives; ++order) rows[order][0] = order == 0 ? 1 : 0;
#pragma GCC unroll 3
        for (int degree = 1; degree <= highest; ++degree) {
            const int orders = Derivatives - (highest - degree);
            std::array<double, Derivatives + 1> carried{};
#pragma GCC unroll 3
            for (int i = 0; i < degree; ++i) {
                const double left = span[i + 1 - degree], right = span[i + 1], scale = 1 / (right - left);
#pragma GCC unroll 2
                for (int order = Derivatives; order > 0; --order) {
                    if (order > orders) continue;
                    const double share = degree * scale * rows[order - 1][i];
                    rows[order][i] = carried[order] - share;
                    carried[order] = share;
                }
                const double share = scale * rows[0][i];
                rows[0][i] = carried[0] + (right - t) * share;
                carried[0] = (t - left) * share;
            }
            for (int order = 0; order <= Derivatives; ++order) rows[order][degree] = carried[order];
        }
    }

    std::size_t first_pole_;
    std::array<Row, Derivatives + 1> rows_;
};

[[noreturn]] void refuse(const std::string& cause) { throw Refusal(RefusalKind::bad_entity, cause); }

void check(const SplineBasis& basis) {
    if (basis.degree < 1 || basis.degree > SplineBasis::highest_degree)
        refuse(fmt::format("a spline's degree is {}, but must be from 1 to {}", basis.degree,
                           SplineBasis::highest_degree));
    if (basis.knots.size() < 2 * static_cast<std::size_t>(basis.degree + 1))
        refuse(fmt::format("a spline of degree {} has only {} knots", basis.degree, basis.knots.size()));
    if (!std::ranges::all_of(basis.knots, [](double knot) { return std::isfinite(knot); }) ||
        !std::ranges::is_sorted(basis.knots) || basis.domain().length() <= 0)
        refuse("a spline's knots do not ascend");
}

void check(const std::vector<Pole>& poles, std::size_t wanted) {
    if (poles.size() != wanted)
        refuse(fmt::format("a spline has {} control points, but its knots need {}", poles.size(), wanted));
    if (!std::ranges::all_of(poles, [](const Pole& pole) { return pole.allFinite() && pole.w() > 0; }))
        refuse("a spline has a weight that is not positive, or a point that is not finite");
}

/// Whether the two borders across `direction` coincide, without the surface between them being a sliver.
bool closes(const NurbsSurface& surface, int direction, double gap) {
    const Interval round = (direction == 0 ? surface.u : surface.v).domain();
    const Interval border = (direction == 0 ? surface.v : surface.u).domain();
    const auto point = [&](double around, double on_border) {
        const Vec2 uv(round.at(around), border.at(on_border));
        return spline_point(surface, direction == 0 ? uv : Vec2(uv.y(), uv.x()));
    };
    double widest_gap = 0, girth = 0;
    for (const double fraction : {0.5, 0.0, 0.23, 0.81, 1.0}) {
        const Vec3 start = point(0, fraction);
        widest_gap = std::max(widest_gap, (start - point(1, fraction)).norm());
        if (widest_gap > gap) return false;
        girth = std::max(girth, (start - point(0.5, fraction)).norm());
    }
    return girth > 2 * widest_gap;
}

/// S'(u, v) = S(-v, u), which has the same normal.
NurbsSurface turned_a_quarter(const NurbsSurface& surface) {
    NurbsSurface turned{surface.v, surface.u, {}};
    std::ranges::reverse(turned.v.knots);
    for (double& knot : turned.v.knots) knot = -knot;
    const std::size_t rows = surface.u.pole_count(), columns = surface.v.pole_count();
    turned.poles.reserve(surface.poles.size());
    for (std::size_t j = 0; j < columns; ++j)
        for (std::size_t i = rows; i-- > 0;) turned.poles.push_back(surface.poles[i * columns + j]);
    return turned;
}

}  // namespace

std::vector<double> SplineBasis::breaks(Interval range) const {
    const Interval period = domain();
    std::vector<double> cuts;
    cuts.reserve(pole_count() - degree + 2);
    cuts.push_back(range.low);
    const int first_lap =
        wraps ? static_cast<int>(std::floor((range.low - period.low) / period.length())) : 0;
    const int last_lap =
        wraps ? static_cast<int>(std::floor((range.high - period.low) / period.length())) : 0;
    for (int lap = first_lap; lap <= last_lap; ++lap) {
        for (std::size_t i = degree; i <= pole_count(); ++i) {
            const double knot = knots[i] + lap * period.length();
            if (knot > cuts.back() && knot < range.high) cuts.push_back(knot);
        }
    }
    cuts.push_back(range.high);
    return cuts;
}

NurbsCurve make_nurbs_curve(SplineBasis basis, std::vector<Pole> poles, double gap) {
    check(basis);
    check(poles, basis.pole_count());
    NurbsCurve curve{std::move(basis), std::move(poles)};
    const auto point = [&](double fraction) {
        return spline_point(curve, curve.basis.domain().at(fraction));
    };
    const double opening = (point(0) - point(1)).norm();
    curve.basis.wraps = opening <= gap && (point(0) - point(0.5)).norm() > 2 * opening;
    return curve;
}

NurbsSurface make_nurbs_surface(SplineBasis u, SplineBasis v, std::vector<Pole> poles, double gap) {
    check(u);
    check(v);
    check(poles, u.pole_count() * v.pole_count());
    NurbsSurface surface{std::move(u), std::move(v), std::move(poles)};
    surface.u.wraps = closes(surface, 0, gap);
    surface.v.wraps = closes(surface, 1, gap);
    if (surface.v.wraps && !surface.u.wraps) return turned_a_quarter(surface);
    return surface;
}

Vec3 spline_point(const NurbsCurve& curve, double t) {
    const BasisValues<0> basis(curve.basis, t);
    Pole sum = Pole::Zero();
    for (int i = 0; i <= curve.basis.degree; ++i) sum += basis(0, i) * curve.poles[basis.first_pole() + i];
    return 1 / sum.w() * sum.head<3>();
}

Vec3 spline_point(const NurbsSurface& surface, const Vec2& uv) {
    const BasisValues<0> u(surface.u, uv.x()), v(surface.v, uv.y());
    Pole sum = Pole::Zero();
    for (int i = 0; i <= surface.u.degree; ++i) {
        const Pole* row = &surface.poles[(u.first_pole() + i) * surface.v.pole_count() + v.first_pole()];
        Pole row_sum = Pole::Zero();
        for (int j = 0; j <= surface.v.degree; ++j) row_sum += v(0, j) * row[j];
        sum += u(0, i) * row_sum;
    }
    return 1 / sum.w() * sum.head<3>();
}

CurvePoint evaluate_spline(const NurbsCurve& curve, double t) {
    const BasisValues<2> basis(curve.basis, t);
    Pole sum = Pole::Zero(), first = Pole::Zero(), second = Pole::Zero();
    for (int i = 0; i <= curve.basis.degree; ++i) {
        const Pole& pole = curve.poles[basis.first_pole() + i];
        sum += basis(0, i) * pole;
        first += basis(1, i) * pole;
        second += basis(2, i) * pole;
    }
    const double scale = 1 / sum.w();
    CurvePoint at;
    at.point = scale * sum.head<3>();
    at.first = scale * (first.head<3>() - first.w() * at.point);
    at.second = scale * (second.head<3>() - 2 * first.w() * at.first - second.w() * at.point);
    return at;
}

SurfacePoint evaluate_spline(const NurbsSurface& surface, const Vec2& uv) {
    const BasisValues<1> u(surface.u, uv.x()), v(surface.v, uv.y());
    const std::size_t columns = surface.v.pole_count();
    Pole sum = Pole::Zero(), du = Pole::Zero(), dv = Pole::Zero();
    for (int i = 0; i <= surface.u.degree; ++i) {
        const Pole* row = &surface.poles[(u.first_pole() + i) * columns + v.first_pole()];
        Pole row_sum = Pole::Zero(), row_dv = Pole::Zero();
        for (int j = 0; j <= surface.v.degree; ++j) {
            row_sum += v(0, j) * row[j];
            row_dv += v(1, j) * row[j];
        }
        sum += u(0, i) * row_sum;
        du += u(1, i) * row_sum;
        dv += u(0, i) * row_dv;
    }
    const double scale = 1 / sum.w();
    const Vec3 point = scale * sum.head<3>();
    return {point, scale * (du.head<3>() - du.w() * point), scale * (dv.head<3>() - dv.w() * point)};
}

}  // namespace unmill
