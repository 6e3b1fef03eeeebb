#pragma once

#include <functional>
#include <random>
#include <string>

#include "brep/topology/solid.h"

namespace unmill {

/// A solid, and a formula for it that owes nothing to the kernel.
struct Primitive {
    Solid solid;
    /// Negative inside, and never larger in size than the distance to the boundary.
    std::function<double(const Vec3&)> depth;
    std::string name;
};

Primitive box_between(const Vec3& low, const Vec3& high);
Primitive wedge_at(const Vec3& corner, double width, double height);
/// A cylinder, or a cone, which may end in its apex.
Primitive rod_along(const Axis& axis, double radius, double far_radius, double length);
Primitive ball_at(const Axis& axis, double radius);
Primitive ring_about(const Axis& axis, double major_radius, double minor_radius);
Primitive moved(const Primitive& primitive, const Transform& motion);

/// Each tier adds kinds to those before it.
enum class Tier : std::uint8_t { planes = 2, cylinders = 3, quadrics = 5, tori = 6 };

/// On a grid of 5 mm, where faces that coincide or touch are the rule.
Primitive random_primitive(std::mt19937& random, Tier tier);
Transform random_motion(std::mt19937& random);
/// In the space that those primitives fill.
Vec3 random_point(std::mt19937& random);

}  // namespace unmill
