// The divergence theorem turns the volume into integrals over faces, and Green's theorem turns those into
// integrals along edges of an inner integral along one parameter.

#include "brep/measure/mass.h"

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>

#include "brep/measure/chart.h"

namespace unmill {
namespace {

/// (volume, area)
using Sums = Vec2;
using Gauss = boost::math::quadrature::gauss<double, 7>;
using Kronrod = boost::math::quadrature::gauss_kronrod<double, 15>;

template <class Function>
Sums gauss(double start, double end, const Function& function) {
    const double middle = (start + end) / 2, half = (end - start) / 2;
    Sums sum = Gauss::weights()[0] * function(middle);
    for (std::size_t i = 1; i < Gauss::abscissa().size(); ++i) {
        const double offset = half * Gauss::abscissa()[i];
        sum += Gauss::weights()[i] * (function(middle - offset) + function(middle + offset));
    }
    return half * sum;
}

/// Halves the range until the area is right to within `precision`.
template <class Function>
Sums adaptive(double start, double end, const Function& function, double precision, int depth_left = 8) {
    const double middle = (start + end) / 2, half = (end - start) / 2;
    Sums fine = Sums::Zero(), coarse = Sums::Zero();
    for (std::size_t i = 0; i < Kronrod::abscissa().size(); ++i) {
        const double offset = half * Kronrod::abscissa()[i];
        const Sums value =
            i == 0 ? function(middle) : Sums(function(middle - offset) + function(middle + offset));
        fine += Kronrod::weights()[i] * value;
        if (i % 2 == 0) coarse += Gauss::weights()[i / 2] * value;
    }
    if (depth_left == 0 || std::abs(half * (fine - coarse).y()) <= precision) return half * fine;
    return adaptive(start, middle, function, precision, depth_left - 1) +
           adaptive(middle, end, function, precision, depth_left - 1);
}

Sums planar_sums(const Solid& solid, FaceId face, const Plane& plane, const Vec3& origin) {
    const Vec3 normal = solid[face].reversed ? Vec3(-plane.frame.z) : plane.frame.z;
    double area = 0;
    for (const LoopId loop : solid.loops_of(face)) {
        if (!solid[loop].halfedge) continue;
        // Sectors from a point of the loop itself, so that gaps at its vertices count for little.
        const Vec3 hub = solid[solid.origin(solid[loop].halfedge)].point;
        const auto sector = [&](const Vec3& from, const Vec3& step) {
            return normal.dot((from - hub).cross(step)) / 2;
        };
        for (const HalfedgeId side : solid.halfedges_of(loop)) {
            const Edge& edge = solid[edge_of(side)];
            const Curve& curve = solid[edge.curve];
            const Vec3 first = point_at(curve, edge.range.low), last = point_at(curve, edge.range.high);
            const Vec3& low = solid[edge.sides[0].origin].point;
            double swept = sector(low, first - low) + sector(last, solid[edge.sides[1].origin].point - last);
            if (std::holds_alternative<Line>(curve)) {
                swept += sector(first, last - first);
            } else {
                const std::vector<double> breaks = breaks_of(curve, edge.range);
                for (std::size_t i = 1; i < breaks.size(); ++i) {
                    swept += gauss(breaks[i - 1], breaks[i], [&](double t) {
                                 const CurvePoint at = evaluate(curve, t);
                                 return Sums(0, sector(at.point, at.first));
                             }).y();
                }
            }
            area += is_forward(side) ? swept : -swept;
        }
    }
    return {area * normal.dot(plane.frame.origin - origin) / 3, area};
}

/// Where the profile of a revolved surface meets its axis, searching from `v`.
double pole_near(const RevolvedSurface& swept, double v) {
    constexpr int steps = 30;
    for (int i = 0; i < steps; ++i) {
        const CurvePoint at = evaluate(swept.profile, v);
        const Vec3 radial = swept.axis.radial(at.point), slope = across(at.first, swept.axis.direction);
        if (slope.isZero(0)) break;
        const double longest = std::holds_alternative<Line>(swept.profile) ? infinity : 0.5;
        v -= std::clamp(radial.dot(slope) / slope.squaredNorm(), -longest, longest);
    }
    return v;
}

class CurvedFace {
public:
    CurvedFace(const Solid& solid, FaceId face, Vec3 origin)
        : chart_(solid, face), origin_(std::move(origin)) {
        const Surface& surface = chart_.surface();
        const ParameterSpace& space = chart_.space();
        ruled_ = std::holds_alternative<Cylinder>(surface) || std::holds_alternative<Cone>(surface);
        if (chart_.pieces().empty()) return;

        const Eigen::AlignedBox2d span = chart_.span();
        Interval v{span.min().y(), span.max().y()};
        start_ = span.center().y();
        if (chart_.net_turns() != 0) {
            const auto* swept = std::get_if<RevolvedSurface>(&surface);
            if (swept != nullptr && (space.v_wraps || !std::isfinite(space.v.low))) {
                start_ = pole_near(*swept, start_);
                crosses_axis_ = true;
            } else if (std::isfinite(space.v.low)) {
                start_ = space.v.low;
            }
            v.extend(start_);
        }
        breaks_ = v_breaks_of(surface, v);
        if (!space.u_wraps) {  // then either parameter can be the inner one, and the cheaper one is
            std::vector<double> in_u = u_breaks_of(surface, {span.min().x(), span.max().x()});
            if (in_u.size() < breaks_.size()) {
                breaks_ = std::move(in_u);
                inner_ = 0;
                start_ = span.center().x();
            }
        }
    }

    Sums sums() const {
        const ParameterSpace& space = chart_.space();
        Sums sum = Sums::Zero();
        const double precision = wanted_precision();
        for (const Chart::Piece& piece : chart_.pieces()) sum += along_piece(piece, precision);
        for (const Chart::Lap& lap : chart_.laps()) sum += lap.turns * band(space.u.low, lap.u);
        sum *= chart_.sense();
        // On a closed surface the loops fix the integrals only up to whole surfaces.
        if (!crosses_axis_ && (sum.y() <= 0 || (space.v_wraps && winds())) && chart_.closes_above()) {
            const Sums whole = band(space.u.low, space.u.high);
            constexpr double slack = 1e-6;  // so that a whole torus within seams stays whole
            sum -= (std::ceil((sum.y() - slack * std::abs(sum.y())) / whole.y()) - 1) * whole;
        }
        return {chart_.sense() * sum.x(), sum.y()};
    }

private:
    bool winds() const {
        return !chart_.laps().empty() || chart_.span().sizes().x() > chart_.space().u.length() / 2;
    }

    double wanted_precision() const {
        constexpr double share = 1e-7;  // of the error estimate, which is far above the error
        Box box;
        for (const Chart::Piece& piece : chart_.pieces()) box.extend(point_at(chart_.surface(), piece.from));
        return box.isEmpty() ? 0 : share * box.diagonal().squaredNorm();
    }

    Sums density(const Vec2& uv) const {
        const SurfacePoint at = evaluate(chart_.surface(), uv);
        const Vec3 normal = at.du.cross(at.dv);
        return {(at.point - origin_).dot(normal) / 3, normal.norm()};
    }

    /// Along the inner parameter, from its start to `uv`.
    Sums inner_integral(const Vec2& uv) const {
        const auto at = [&](double inner) {
            return density(inner_ == 0 ? Vec2(inner, uv.y()) : Vec2(uv.x(), inner));
        };
        const Interval range{std::min(start_, uv[inner_]), std::max(start_, uv[inner_])};
        Sums sum = Sums::Zero();
        if (ruled_) {  // the density is quadratic, for which two points are exact
            const double offset = range.length() * std::numbers::inv_sqrt3 / 2;
            sum = range.length() / 2 * (at(range.middle() - offset) + at(range.middle() + offset));
        } else {
            double from = range.low;
            for (auto cut = std::ranges::upper_bound(breaks_, from);
                 cut != breaks_.end() && *cut < range.high; ++cut) {
                sum += gauss(from, *cut, at);
                from = *cut;
            }
            sum += gauss(from, range.high, at);
        }
        return uv[inner_] < start_ ? Sums(-sum) : sum;
    }

    Sums along_piece(const Chart::Piece& piece, double precision) const {
        const int outer = 1 - inner_;
        const double sign = inner_ == 0 ? 1 : -1;
        const Vec2 step = piece.to - piece.from;
        const double scale = 1 + std::abs(piece.from[outer]);
        if (std::abs(step[outer]) + piece.slack[outer] <= Tolerance::roundoff * scale) return Sums::Zero();
        const auto straight = [&](double t) { return inner_integral(piece.from + t * step); };
        // Along a parallel of an analytic surface the integrand is a sinusoid, and a piece turns little.
        const double drift = std::abs(step[inner_]) + piece.slack[inner_];
        if (piece.edge && is_analytic(chart_.surface()) &&
            drift <= Tolerance::roundoff * (1 + std::abs(piece.from[inner_])))
            return sign * step[outer] * gauss(0, 1, straight);
        if (!piece.edge) {
            const bool short_gap = std::abs(step[outer]) < Tolerance::tangency * Tolerance::tangency * scale;
            return sign * step[outer] * (short_gap ? straight(0.5) : adaptive(0, 1, straight, precision));
        }
        const Curve& curve = chart_.solid().curve_of(piece.edge);
        // (volume, area) of the inner integral less its value at `anchor`, times the outer parameter's speed.
        // Taking the anchor's share from the exact step keeps noise in the speed from adding up.
        const Sums anchor = inner_integral(piece.from + step / 2);
        // Where a free-form surface folds, an edge that is a little off it would seem to move without bound.
        constexpr double most_over_mean = 20;
        const double mean_speed =
            (std::abs(step[outer]) + piece.slack[outer]) / std::abs(piece.end - piece.start);
        const double fastest = is_analytic(chart_.surface()) ? infinity : most_over_mean * mean_speed;
        const auto integrand = [&](double t) -> Sums {
            const CurvePoint on_curve = evaluate(curve, t);
            const Vec2 guess = piece.from + (t - piece.start) / (piece.end - piece.start) * step;
            const Vec2 uv = parameters_near(chart_.surface(), on_curve.point, guess);
            const SurfacePoint at = evaluate(chart_.surface(), uv);
            const Vec3 normal = at.du.cross(at.dv);
            if (normal.isZero(0)) return Sums::Zero();
            const Vec3 swept = outer == 0 ? on_curve.first.cross(at.dv) : at.du.cross(on_curve.first);
            return std::clamp(swept.dot(normal) / normal.squaredNorm(), -fastest, fastest) *
                   (inner_integral(uv) - anchor);
        };
        return sign * (step[outer] * anchor + adaptive(piece.start, piece.end, integrand, precision));
    }

    /// Over all of v, between two values of u.
    Sums band(double from, double to) const {
        const std::vector<double> us =
            u_breaks_of(chart_.surface(), {std::min(from, to), std::max(from, to)});
        const std::vector<double> vs = v_breaks_of(chart_.surface(), chart_.space().v);
        Sums sum = Sums::Zero();
        for (std::size_t i = 1; i < us.size(); ++i) {
            for (std::size_t j = 1; j < vs.size(); ++j) {
                sum += gauss(us[i - 1], us[i], [&](double u) {
                    return gauss(vs[j - 1], vs[j], [&](double v) { return density({u, v}); });
                });
            }
        }
        return to < from ? Sums(-sum) : sum;
    }

    Chart chart_;
    Vec3 origin_;
    int inner_ = 1;
    double start_ = 0;
    std::vector<double> breaks_;
    bool ruled_ = false, crosses_axis_ = false;
};

Sums sums_of(const Solid& solid, FaceId face, const Vec3& origin) {
    if (const auto* plane = std::get_if<Plane>(&solid.surface_of(face)))
        return planar_sums(solid, face, *plane, origin);
    return CurvedFace(solid, face, origin).sums();
}

/// A point near the body, from which gaps between faces cost the least volume.
Vec3 middle_of(const Solid& solid) {
    Box box;
    for (const VertexId vertex : solid.vertices()) box.extend(solid[vertex].point);
    if (box.isEmpty())
        for (const FaceId face : solid.faces()) box.extend(point_at(solid.surface_of(face), Vec2::Zero()));
    return box.center();
}

}  // namespace

Mass mass_of(const Solid& solid) { return mass_of(solid, ShellId()); }

Mass mass_of(const Solid& solid, ShellId shell) {
    const Vec3 origin = middle_of(solid);
    Sums sum = Sums::Zero();
    for (const FaceId face : solid.faces())
        if (!shell || solid[face].shell == shell) sum += sums_of(solid, face, origin);
    return {sum.x(), sum.y()};
}

double area_of(const Solid& solid, FaceId face) { return sums_of(solid, face, Vec3::Zero()).y(); }

}  // namespace unmill
