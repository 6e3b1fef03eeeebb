#include "brep/geometry/surface.h"

#include "brep/geometry/spline_point.h"
#include "brep/overloaded.h"
#include "brep/tolerance.h"

namespace unmill {
namespace {

constexpr Interval one_turn{-pi, pi};
constexpr Interval unbounded{-infinity, infinity};

struct SpaceOf {
    ParameterSpace operator()(const Plane& /*plane*/) const { return {unbounded, unbounded}; }
    ParameterSpace operator()(const Cylinder& /*cylinder*/) const { return {one_turn, unbounded, true}; }
    ParameterSpace operator()(const Cone& /*cone*/) const { return {one_turn, {0, infinity}, true}; }
    ParameterSpace operator()(const Sphere& /*sphere*/) const { return {one_turn, {-pi / 2, pi / 2}, true}; }
    ParameterSpace operator()(const Torus& torus) const {
        if (torus.major_radius > torus.minor_radius) return {one_turn, one_turn, true, true};
        const double at_axis = std::acos(std::clamp(-torus.major_radius / torus.minor_radius, -1.0, 1.0));
        return {one_turn, {-at_axis, at_axis}, true};
    }
    ParameterSpace operator()(const NurbsSurface& spline) const {
        return {spline.u.domain(), spline.v.domain(), spline.u.wraps, spline.v.wraps};
    }
    ParameterSpace operator()(const ExtrudedSurface& swept) const {
        return {domain_of(swept.profile), unbounded, period_of(swept.profile).has_value()};
    }
    ParameterSpace operator()(const RevolvedSurface& swept) const {
        return {one_turn, domain_of(swept.profile), true, period_of(swept.profile).has_value()};
    }
    ParameterSpace operator()(const OffsetSurface& offset) const { return std::visit(*this, offset.basis); }
};

/// A step for differences, and for stepping off a pole: near the cube root of the precision of doubles.
Vec2 small_steps(const ParameterSpace& space) {
    constexpr double fraction = 1e-5;
    const auto step = [](Interval range) {
        return fraction * (std::isfinite(range.length()) ? range.length() : 1);
    };
    return {step(space.u), step(space.v)};
}

Vec3 direction_at(const Frame& frame, double longitude, double latitude) {
    const Vec2 shares = heading(latitude);
    return shares.x() * frame.radial(longitude) + shares.y() * frame.z;
}

template <class Kind>
Vec3 normal_of(const Kind& surface, const Vec2& uv);

/// How the normal changes with u and with v.
template <class Kind>
std::pair<Vec3, Vec3> normal_slopes(const Kind& surface, const Vec2& uv) {
    const Vec2 steps = small_steps(SpaceOf()(surface));
    const auto slope = [&](const Vec2& step) -> Vec3 {
        return (normal_of(surface, uv + step) - normal_of(surface, uv - step)) / (2 * step.norm());
    };
    return {slope({steps.x(), 0}), slope({0, steps.y()})};
}

struct Evaluate {
    Vec2 uv;

    /// `point` and `slope` are (radius, height) and its derivative in v.
    SurfacePoint turned(const Frame& frame, const Vec2& point, const Vec2& slope) const {
        const Vec3 radial = frame.radial(uv.x());
        return {frame.origin + point.x() * radial + point.y() * frame.z, point.x() * frame.z.cross(radial),
                slope.x() * radial + slope.y() * frame.z};
    }
    SurfacePoint tube(const Frame& frame, double major_radius, double minor_radius) const {
        const Vec2 arm = minor_radius * heading(uv.y());
        return turned(frame, {major_radius + arm.x(), arm.y()}, {-arm.y(), arm.x()});
    }

    SurfacePoint operator()(const Plane& plane) const {
        const Frame& frame = plane.frame;
        return {frame.origin + uv.x() * frame.x + uv.y() * frame.y, frame.x, frame.y};
    }
    SurfacePoint operator()(const Cylinder& cylinder) const {
        return turned(cylinder.frame, {cylinder.radius, uv.y()}, {0, 1});
    }
    SurfacePoint operator()(const Cone& cone) const {
        const Vec2 slope(std::tan(cone.half_angle), 1);
        return turned(cone.frame, uv.y() * slope, slope);
    }
    SurfacePoint operator()(const Sphere& sphere) const { return tube(sphere.frame, 0, sphere.radius); }
    SurfacePoint operator()(const Torus& torus) const {
        return tube(torus.frame, torus.major_radius, torus.minor_radius);
    }
    SurfacePoint operator()(const NurbsSurface& spline) const { return evaluate_spline(spline, uv); }
    SurfacePoint operator()(const ExtrudedSurface& swept) const {
        const CurvePoint at = evaluate(swept.profile, uv.x());
        return {at.point + uv.y() * swept.direction, at.first, swept.direction};
    }
    SurfacePoint operator()(const RevolvedSurface& swept) const {
        const CurvePoint at = evaluate(swept.profile, uv.y());
        const Eigen::Matrix3d turn = Eigen::AngleAxisd(uv.x(), swept.axis.direction).toRotationMatrix();
        const Vec3 arm = turn * (at.point - swept.axis.origin);
        return {swept.axis.origin + arm, swept.axis.direction.cross(arm), turn * at.first};
    }
    SurfacePoint operator()(const OffsetSurface& offset) const {
        return std::visit(
            [&](const auto& basis) {
                const SurfacePoint at = (*this)(basis);
                const auto [du, dv] = normal_slopes(basis, uv);
                const double distance = offset.distance;
                return SurfacePoint{at.point + distance * normal_of(basis, uv), at.du + distance * du,
                                    at.dv + distance * dv};
            },
            offset.basis);
    }
};

template <class Kind>
Vec3 normal_of(const Kind& surface, const Vec2& uv) {
    if constexpr (std::is_same_v<Kind, Plane>) {
        return surface.frame.z;
    } else if constexpr (std::is_same_v<Kind, Cylinder>) {
        return surface.frame.radial(uv.x());
    } else if constexpr (std::is_same_v<Kind, Cone>) {
        return direction_at(surface.frame, uv.x(), -surface.half_angle);
    } else if constexpr (std::is_same_v<Kind, Sphere> || std::is_same_v<Kind, Torus>) {
        return direction_at(surface.frame, uv.x(), uv.y());
    } else if constexpr (std::is_same_v<Kind, OffsetSurface>) {
        return std::visit([&](const auto& basis) { return normal_of(basis, uv); }, surface.basis);
    } else {
        SurfacePoint at = Evaluate{uv}(surface);
        const double scale = at.du.squaredNorm() + at.dv.squaredNorm();
        if (at.du.cross(at.dv).squaredNorm() <= Tolerance::roundoff * scale * scale) {
            const ParameterSpace space = SpaceOf()(surface);
            const Vec2 steps = small_steps(space);
            const Vec2 inwards(uv.x() > space.u.middle() ? -steps.x() : steps.x(),
                               uv.y() > space.v.middle() ? -steps.y() : steps.y());
            at = Evaluate{uv + inwards}(surface);
        }
        return at.du.cross(at.dv).normalized();
    }
}

/// The eigenvalues of the map from steps on the surface to changes of its normal.
template <class Kind>
Interval curvatures_of(const Kind& surface, const Vec2& uv) {
    const SurfacePoint at = Evaluate{uv}(surface);
    const auto [du, dv] = normal_slopes(surface, uv);
    const Vec3 span = at.du.cross(at.dv);
    if (span.isZero(0)) return {0, 0};
    const double mean = (du.cross(at.dv) + at.du.cross(dv)).dot(span) / (2 * span.squaredNorm());
    const double gaussian = du.cross(dv).dot(span) / span.squaredNorm();
    const double spread = std::sqrt(std::max(0.0, mean * mean - gaussian));
    return {mean - spread, mean + spread};
}

struct Move {
    const Transform& motion;

    void operator()(NurbsSurface& spline) const {
        for (Pole& pole : spline.poles) pole = motion.matrix() * pole;
    }
    void operator()(ExtrudedSurface& swept) const {
        swept = {transformed(swept.profile, motion), motion.linear() * swept.direction};
    }
    void operator()(RevolvedSurface& swept) const {
        swept = {transformed(swept.profile, motion), transformed(swept.axis, motion)};
    }
    void operator()(OffsetSurface& offset) const { std::visit(*this, offset.basis); }
    template <class Analytic>
    void operator()(Analytic& surface) const {
        surface.frame = transformed(surface.frame, motion);
    }
};

}  // namespace

ParameterSpace parameter_space(const Surface& surface) { return std::visit(SpaceOf(), surface); }

SurfacePoint evaluate(const Surface& surface, const Vec2& uv) { return std::visit(Evaluate{uv}, surface); }

Vec3 point_at(const Surface& surface, const Vec2& uv) {
    if (const auto* spline = std::get_if<NurbsSurface>(&surface)) return spline_point(*spline, uv);
    return evaluate(surface, uv).point;
}

Vec3 normal_at(const Surface& surface, const Vec2& uv) {
    return std::visit([&](const auto& kind) { return normal_of(kind, uv); }, surface);
}

Interval curvatures_at(const Surface& surface, const Vec2& uv) {
    return std::visit([&](const auto& kind) { return curvatures_of(kind, uv); }, surface);
}

std::optional<Axis> axis_of(const Surface& surface) {
    if (const auto* cylinder = std::get_if<Cylinder>(&surface)) return cylinder->frame.axis();
    if (const auto* cone = std::get_if<Cone>(&surface)) return cone->frame.axis();
    if (const auto* torus = std::get_if<Torus>(&surface)) return torus->frame.axis();
    if (const auto* swept = std::get_if<RevolvedSurface>(&surface)) return swept->axis;
    return std::nullopt;
}

Surface transformed(const Surface& surface, const Transform& motion) {
    Surface moved = surface;
    std::visit(Move{motion}, moved);
    return moved;
}

}  // namespace unmill
