// The divergence theorem turns the volume into integrals over faces, and Green's theorem turns those into
// integrals along edges of an inner integral along one parameter.

#include "brep/measure/face_mass.h"

#include "brep/geometry/intersection/level.h"
#include "brep/measure/chart.h"
#include "brep/measure/quadrature.h"

namespace unmill {
namespace {

using namespace quadrature;

/// (volume, area)
using Sums = Vec2;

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
            } else if (const auto* circle = std::get_if<Circle>(&curve)) {
                const double fan = circle->radius * circle->radius * edge.range.length() / 2;
                swept += sector(circle->frame.origin, last - first) + fan * normal.dot(circle->frame.z);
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

/// Along the meridian of an analytic surface, from `start` to `uv`. With the radius r and the height h along
/// it, the density of area is r, and thrice that of volume is r ((out + r) h' - (up + h) r').
Sums meridian_integral(const Surface& surface, const Vec3& origin, double start, const Vec2& uv) {
    const Frame& frame = frame_of(surface);
    const double out = (frame.origin - origin).dot(frame.radial(uv.x())),
                 up = (frame.origin - origin).dot(frame.z);
    const double length = uv.y() - start, middle = (start + uv.y()) / 2;
    if (const auto* cylinder = std::get_if<Cylinder>(&surface))
        return cylinder->radius * length * Sums((out + cylinder->radius) / 3, 1);
    if (const auto* cone = std::get_if<Cone>(&surface)) {
        const double slope = std::tan(cone->half_angle);
        return slope * middle * length * Sums((out - up * slope) / 3, std::sqrt(1 + slope * slope));
    }
    const auto* torus = std::get_if<Torus>(&surface);
    const double major = torus != nullptr ? torus->major_radius : 0;
    const double minor = torus != nullptr ? torus->minor_radius : std::get<Sphere>(surface).radius;
    // The integrals of cos, sin, cos^2 and sin cos, as products, which lose no digits on a short stretch.
    const Vec2 midway = heading(middle), half = heading(length / 2);
    const double cos = midway.x(), sin = midway.y(), chord = 2 * half.y(), twice = chord * half.x();
    const double of_cos = cos * chord, of_sin = sin * chord;
    const double of_square = (length + (cos * cos - sin * sin) * twice) / 2, of_product = sin * cos * twice;
    const double girth = major * length + minor * of_cos;
    const double volume = (out + major) * (major * of_cos + minor * of_square) +
                          up * (major * of_sin + minor * of_product) + minor * girth;
    return minor * Sums(volume / 3, girth);
}

class CurvedFace {
public:
    CurvedFace(const Solid& solid, FaceId face, Vec3 origin, Accuracy accuracy)
        : chart_(solid, face), origin_(std::move(origin)), is_rough_(accuracy == Accuracy::rough) {
        const Surface& surface = chart_.surface();
        const ParameterSpace& space = chart_.space();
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
        if (is_analytic(surface)) return;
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
        if (is_whole()) return band(space.u.low, space.u.high).cwiseProduct(Sums(chart_.sense(), 1));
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
    /// Seams alone may enclose nothing, and roundoff would then decide between all of the surface and none.
    bool is_whole() const {
        const Solid& solid = chart_.solid();
        const auto is_seam = [&](HalfedgeId side) { return solid.face_across(side) == chart_.face(); };
        return std::holds_alternative<Torus>(chart_.surface()) &&
               std::ranges::all_of(solid.halfedges_of(chart_.face()), is_seam);
    }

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
        if (is_analytic(chart_.surface())) return meridian_integral(chart_.surface(), origin_, start_, uv);
        const auto at = [&](double inner) {
            return density(inner_ == 0 ? Vec2(inner, uv.y()) : Vec2(uv.x(), inner));
        };
        const Interval range{std::min(start_, uv[inner_]), std::max(start_, uv[inner_])};
        Sums sum = Sums::Zero();
        double from = range.low;
        const auto add_up_to = [&](double to) {
            sum += is_rough_ ? coarse_gauss(from, to, at) : gauss(from, to, at);
            from = to;
        };
        for (auto cut = std::ranges::upper_bound(breaks_, from); cut != breaks_.end() && *cut < range.high;
             ++cut)
            add_up_to(*cut);
        add_up_to(range.high);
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
        return sign * (step[outer] * anchor +
                       (is_rough_ ? coarse_gauss(piece.start, piece.end, integrand)
                                  : short_adaptive(piece.start, piece.end, integrand, precision)));
    }

    /// Over all of v, between two values of u.
    Sums band(double from, double to) const {
        const std::vector<double> us =
            u_breaks_of(chart_.surface(), {std::min(from, to), std::max(from, to)});
        const std::vector<double> vs = v_breaks_of(chart_.surface(), chart_.space().v);
        Sums sum = Sums::Zero();
        for (std::size_t i = 1; i < us.size(); ++i) {
            if (is_analytic(chart_.surface())) {
                sum += gauss(us[i - 1], us[i], [&](double u) {
                    return meridian_integral(chart_.surface(), origin_, vs.front(), {u, vs.back()});
                });
                continue;
            }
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
    bool is_rough_;
    int inner_ = 1;
    double start_ = 0;
    std::vector<double> breaks_;
    bool crosses_axis_ = false;
};

}  // namespace

Mass mass_of(const Solid& solid, FaceId face, const Vec3& origin, Accuracy accuracy) {
    const auto* plane = std::get_if<Plane>(&solid.surface_of(face));
    const Sums sums = plane != nullptr ? planar_sums(solid, face, *plane, origin)
                                       : CurvedFace(solid, face, origin, accuracy).sums();
    return {sums.x(), sums.y()};
}

Vec3 middle_of(const Solid& solid) {
    Box box;
    for (const VertexId vertex : solid.vertices()) box.extend(solid[vertex].point);
    if (box.isEmpty())
        for (const FaceId face : solid.faces()) box.extend(point_at(solid.surface_of(face), Vec2::Zero()));
    return box.center();
}

}  // namespace unmill
