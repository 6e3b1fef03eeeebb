#include "brep/geometry/ray.h"

#include <array>

#include "brep/overloaded.h"

namespace unmill {
namespace {

/// A ray in a surface's frame, started anew near that frame's origin so that no digits are lost.
struct LocalRay {
    Vec3 origin, direction;
    double shift;

    LocalRay(const Frame& frame, const Axis& ray)
        : direction(frame.local_direction(ray.direction)), shift(ray.height_of(frame.origin)) {
        origin = frame.local(ray.at(shift));
    }

    Vec3 at(double t) const { return origin + t * direction; }

    template <class Keep>
    Roots solve(std::span<const double> polynomial, Interval reach, Keep keep) const {
        Roots distances;
        for (const double t : roots_of(polynomial, reach))
            if (keep(at(t))) distances.push_back(t + shift);
        return distances;
    }
    Interval local(Interval reach) const { return {reach.low - shift, reach.high - shift}; }
};

/// x^2 + y^2 + weight z^2 = radius^2; a cone's second nappe is left out.
Roots quadric(const LocalRay& ray, double weight, double radius, Interval reach) {
    const auto form = [&](const Vec3& a, const Vec3& b) {
        return a.x() * b.x() + a.y() * b.y() + weight * a.z() * b.z();
    };
    const std::array polynomial{form(ray.origin, ray.origin) - radius * radius,
                                2 * form(ray.origin, ray.direction), form(ray.direction, ray.direction)};
    if (weight == 0 && polynomial[2] <= Tolerance::angle * Tolerance::angle) return {};
    return ray.solve(polynomial, ray.local(reach),
                     [&](const Vec3& point) { return weight >= 0 || point.z() >= 0; });
}

Roots torus_crossings(const Torus& torus, const LocalRay& ray, Interval reach) {
    const double major = torus.major_radius, minor = torus.minor_radius,
                 bound = 2 * (std::abs(major) + minor);
    Interval range = ray.local(reach);
    range = {std::max(range.low, -bound), std::min(range.high, bound)};
    if (range.empty()) return {};
    // (|p|^2 + major^2 - minor^2)^2 = 4 major^2 (x^2 + y^2), where |p|^2 = t^2 + |origin|^2.
    const double sum = ray.origin.squaredNorm() + major * major - minor * minor, ring = 4 * major * major;
    const Vec2 origin = ray.origin.head<2>(), direction = ray.direction.head<2>();
    const std::array polynomial{sum * sum - ring * origin.squaredNorm(), -2 * ring * origin.dot(direction),
                                2 * sum - ring * direction.squaredNorm(), 0.0, 1.0};
    // Squaring let in the other sheet of a torus whose tube crosses the axis.
    return ray.solve(polynomial, range, [&](const Vec3& point) {
        return (point.squaredNorm() + major * major - minor * minor) * major >= 0;
    });
}

}  // namespace

Roots crossings_of(const Surface& surface, const Axis& ray, Interval reach) {
    return std::visit(Overloaded{[&](const Plane& plane) {
                                     Roots distances;
                                     if (Tolerance::perpendicular(plane.frame.z, ray.direction))
                                         return distances;
                                     const double distance = -plane.frame.axis().height_of(ray.origin) /
                                                             plane.frame.z.dot(ray.direction);
                                     if (reach.contains(distance)) distances.push_back(distance);
                                     return distances;
                                 },
                                 [&](const Cylinder& cylinder) {
                                     return quadric({cylinder.frame, ray}, 0, cylinder.radius, reach);
                                 },
                                 [&](const Cone& cone) {
                                     const double slope = std::tan(cone.half_angle);
                                     return quadric({cone.frame, ray}, -slope * slope, 0, reach);
                                 },
                                 [&](const Sphere& sphere) {
                                     return quadric({sphere.frame, ray}, 1, sphere.radius, reach);
                                 },
                                 [&](const Torus& torus) {
                                     return torus_crossings(torus, {torus.frame, ray}, reach);
                                 },
                                 [](const auto& /*free_form*/) { return Roots(); }},
                      surface);
}

}  // namespace unmill
