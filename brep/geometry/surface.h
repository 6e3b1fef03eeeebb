#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "brep/geometry/curve.h"

namespace unmill {

// A surface's own normal is du x dv. On the round ones it points away from the axis or centre, and u is
// the angle from the frame's x; r(u) below is the unit vector at that angle.

/// origin + u x + v y.
struct Plane {
    Frame frame;
};

/// origin + radius r(u) + v z.
struct Cylinder {
    Frame frame;
    double radius;
};

/// origin + v (tan(half_angle) r(u) + z), for v >= 0: one nappe, with its apex at the origin.
struct Cone {
    Frame frame;
    double half_angle;
};

/// origin + radius (r(u) cos v + z sin v).
struct Sphere {
    Frame frame;
    double radius;
};

/// origin + (major_radius + minor_radius cos v) r(u) + minor_radius z sin v. Where the tube crosses the
/// axis, v ends there: a positive major radius gives the outer sheet, and a negative one the inner.
struct Torus {
    Frame frame;
    double major_radius, minor_radius;
};

/// profile(u) + v direction, with a unit direction.
struct ExtrudedSurface {
    Curve profile;
    Vec3 direction;
};

/// profile(v) turned by u about the axis.
struct RevolvedSurface {
    Curve profile;
    Axis axis;
};

/// The basis, moved along its normal. Offsets of the other surfaces are surfaces of their own kind.
struct OffsetSurface {
    std::variant<NurbsSurface, ExtrudedSurface, RevolvedSurface> basis;
    double distance;
};

using Surface = std::variant<Plane, Cylinder, Cone, Sphere, Torus, NurbsSurface, ExtrudedSurface,
                             RevolvedSurface, OffsetSurface>;

/// Plane, cylinder, cone, sphere or torus.
inline bool is_analytic(const Surface& surface) {
    return !std::holds_alternative<NurbsSurface>(surface) &&
           !std::holds_alternative<ExtrudedSurface>(surface) &&
           !std::holds_alternative<RevolvedSurface>(surface) &&
           !std::holds_alternative<OffsetSurface>(surface);
}

/// The ranges may be unbounded. One that wraps is a period, and takes any parameter. v wraps only if u does.
struct ParameterSpace {
    Interval u, v;
    bool u_wraps = false, v_wraps = false;
};

ParameterSpace parameter_space(const Surface& surface);

SurfacePoint evaluate(const Surface& surface, const Vec2& uv);
Vec3 point_at(const Surface& surface, const Vec2& uv);
/// The unit normal; at an apex or a pole, its limit from inside.
Vec3 normal_at(const Surface& surface, const Vec2& uv);

/// The principal curvatures, positive where the surface bends away from its normal as a ball does.
Interval curvatures_at(const Surface& surface, const Vec2& uv);

/// The parameters of the nearest point. On a free-form surface this is a search of the whole surface.
Vec2 parameters_of(const Surface& surface, const Vec3& point);
/// The same, far cheaper, from the parameters of a point near by. Wrapping parameters stay near those.
Vec2 parameters_near(const Surface& surface, const Vec3& point, const Vec2& start);

/// The normal at, and the distance to, the point of the surface that is nearest to `point`.
Vec3 normal_near(const Surface& surface, const Vec3& point);
double distance_to(const Surface& surface, const Vec3& point);

/// Parameters, from one end of `range` to the other, that cut it into smooth pieces which turn little.
std::vector<double> u_breaks_of(const Surface& surface, Interval range);
std::vector<double> v_breaks_of(const Surface& surface, Interval range);

/// The axis of a cylinder, cone, torus or revolved surface.
std::optional<Axis> axis_of(const Surface& surface);

Surface transformed(const Surface& surface, const Transform& motion);

}  // namespace unmill
