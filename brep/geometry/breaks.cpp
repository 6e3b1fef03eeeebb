// Where to cut curves and surfaces so that sampling, quadrature and Newton's method can trust each piece.

#include "brep/geometry/intersection/branch.h"
#include "brep/geometry/surface.h"
#include "brep/overloaded.h"
#include "brep/tolerance.h"

namespace unmill {
namespace {

constexpr double arc_step = pi / 4;
constexpr double spline_step = pi / 5;  // of the control polygon, which turns more than its curve
constexpr double most_pieces = 64;

void append_even(std::vector<double>& cuts, Interval range, double pieces) {
    constexpr double spare = 1e-6;  // a quarter turn is two steps, however it was rounded
    const int count = pieces > 1 ? static_cast<int>(std::ceil(std::min(pieces, most_pieces) - spare)) : 1;
    for (int i = 1; i < count; ++i) cuts.push_back(range.at(static_cast<double>(i) / count));
    cuts.push_back(range.high);
}

std::vector<double> even_breaks(Interval range, double step) {
    std::vector<double> cuts;
    cuts.reserve(static_cast<std::size_t>(full_turn / arc_step) + 1);
    cuts.push_back(range.low);
    append_even(cuts, range, range.length() / step);
    return cuts;
}

/// About the angle through which `count` poles, `stride` apart, turn.
double turning(const Pole* poles, std::size_t stride, int count) {
    double turn = 0;
    std::optional<Vec3> heading;
    for (const Pole* from = poles; --count > 0; from += stride) {
        const Pole& to = from[stride];
        const Vec3 leg = (from->w() * to - to.w() * *from).head<3>();
        const double length = leg.norm();
        if (length <= Tolerance::roundoff * to.w() * from->w()) continue;
        const Vec3 next = 1 / length * leg;
        if (heading) turn += (next - *heading).norm();
        heading = next;
    }
    return turn;
}

/// `turn_from` gives the turning of the span whose first pole has the given index.
template <class Turn>
std::vector<double> spline_breaks(const SplineBasis& basis, Interval range, Turn turn_from) {
    std::vector<double> spans = basis.breaks(range);
    if (basis.degree == 1) return spans;
    const Interval domain = basis.domain();
    const double* first = basis.knots.data() + basis.degree;
    const double* last = basis.knots.data() + basis.pole_count();
    std::vector<double> cuts;
    cuts.reserve(2 * spans.size());
    cuts.push_back(range.low);
    for (std::size_t i = 1; i < spans.size(); ++i) {
        const Interval piece{spans[i - 1], spans[i]};
        const double t =
            basis.wraps ? unwrapped(piece.middle(), domain.middle(), domain.length()) : piece.middle();
        const double* span = std::upper_bound(first + 1, last, t) - 1;
        const double share = span[1] > span[0] ? std::min(1.0, piece.length() / (span[1] - span[0])) : 0;
        append_even(cuts, piece, share * turn_from(static_cast<std::size_t>(span - first)) / spline_step);
    }
    return cuts;
}

std::vector<double> spline_breaks(const NurbsSurface& surface, bool in_u, Interval range) {
    const SplineBasis& basis = in_u ? surface.u : surface.v;
    const std::size_t columns = surface.v.pole_count(), lines = (in_u ? surface.v : surface.u).pole_count();
    const std::size_t step = in_u ? columns : 1, line_step = in_u ? 1 : columns;
    return spline_breaks(basis, range, [&](std::size_t first) {
        double most = 0;
        for (const std::size_t line : {std::size_t{0}, lines / 2, lines - 1})
            most = std::max(most,
                            turning(&surface.poles[line * line_step + first * step], step, basis.degree + 1));
        return most;
    });
}

struct SurfaceBreaks {
    bool in_u;
    Interval range;

    std::vector<double> straight() const { return {range.low, range.high}; }
    std::vector<double> round() const { return even_breaks(range, arc_step); }

    auto operator()(const Plane& /*plane*/) const { return straight(); }
    auto operator()(const Cylinder& /*cylinder*/) const { return in_u ? round() : straight(); }
    auto operator()(const Cone& /*cone*/) const { return in_u ? round() : straight(); }
    auto operator()(const Sphere& /*sphere*/) const { return round(); }
    auto operator()(const Torus& /*torus*/) const { return round(); }
    auto operator()(const NurbsSurface& spline) const { return spline_breaks(spline, in_u, range); }
    auto operator()(const ExtrudedSurface& swept) const {
        return in_u ? breaks_of(swept.profile, range) : straight();
    }
    auto operator()(const RevolvedSurface& swept) const {
        return in_u ? round() : breaks_of(swept.profile, range);
    }
    std::vector<double> operator()(const OffsetSurface& offset) const {
        return std::visit(*this, offset.basis);
    }
};

}  // namespace

std::vector<double> breaks_of(const Curve& curve, Interval range) {
    return std::visit(
        Overloaded{[&](const Line&) {
                       return std::vector{range.low, range.high};
                   },
                   [&](const Circle&) { return even_breaks(range, arc_step); },
                   [&](const NurbsCurve& spline) {
                       return spline_breaks(spline.basis, range, [&](std::size_t first) {
                           return turning(&spline.poles[first], 1, spline.basis.degree + 1);
                       });
                   },
                   [&](const IntersectionCurve& meeting) { return branch_breaks(*meeting.branch, range); },
                   [&](const auto& /*conic*/) { return even_breaks(range, arc_step / 2); }},
        curve);
}

std::vector<double> u_breaks_of(const Surface& surface, Interval range) {
    return std::visit(SurfaceBreaks{true, range}, surface);
}

std::vector<double> v_breaks_of(const Surface& surface, Interval range) {
    return std::visit(SurfaceBreaks{false, range}, surface);
}

}  // namespace unmill
