#include "brep/geometry/intersection/level.h"

#include "brep/tolerance.h"

namespace unmill {

const Frame& frame_of(const Surface& surface) {
    if (const auto* plane = std::get_if<Plane>(&surface)) return plane->frame;
    if (const auto* cylinder = std::get_if<Cylinder>(&surface)) return cylinder->frame;
    if (const auto* cone = std::get_if<Cone>(&surface)) return cone->frame;
    if (const auto* sphere = std::get_if<Sphere>(&surface)) return sphere->frame;
    return std::get<Torus>(surface).frame;
}

Level level_at(const Surface& surface, const Vec3& point) {
    const Frame& frame = frame_of(surface);
    const double height = (point - frame.origin).dot(frame.z);
    if (std::holds_alternative<Plane>(surface)) return {height, frame.z};

    const Vec3 radial = point - frame.origin - height * frame.z;
    const double radius = std::max(radial.norm(), Tolerance::roundoff);
    const Vec3 outwards = radius > Tolerance::roundoff ? Vec3(radial / radius) : frame.x;
    const auto turned = [&](double distance, const Vec2& normal, double curvature) {
        return Level{distance, normal.x() * outwards + normal.y() * frame.z, frame.z.cross(outwards),
                     normal.x() / radius, curvature};
    };
    const auto tube = [&](double major, double minor) {
        const Vec2 arm(radius - major, height);
        const double length = arm.norm();
        return length > 0 ? turned(length - minor, arm / length, 1 / length) : turned(-minor, {1, 0}, 0);
    };
    if (const auto* cylinder = std::get_if<Cylinder>(&surface))
        return turned(radius - cylinder->radius, {1, 0}, 0);
    if (const auto* cone = std::get_if<Cone>(&surface)) {
        const Vec2 normal = heading(-cone->half_angle);
        return turned(normal.dot(Vec2(radius, height)), normal, 0);
    }
    if (const auto* sphere = std::get_if<Sphere>(&surface)) return tube(0, sphere->radius);
    const auto& torus = std::get<Torus>(surface);
    return tube(torus.major_radius, torus.minor_radius);
}

}  // namespace unmill
