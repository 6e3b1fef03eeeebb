#include "tests/brep/cells/operands.h"

#include <fmt/core.h>

#include "brep/shapes/sweep.h"
#include "brep/topology/normalise.h"

namespace unmill {
namespace {

std::string text_of(const Vec3& v) { return fmt::format("({} {} {})", v.x(), v.y(), v.z()); }
std::string text_of(const Axis& axis) { return text_of(axis.origin) + text_of(axis.direction); }

Solid turned(const Contour& contour, const Axis& axis) {
    return normalise(revolve({contour}, full_turn, Frame::from(axis.origin, axis.direction)));
}

/// The standard distributions differ between libraries, and these do not.
double on_grid(std::mt19937& random, unsigned low, unsigned high) {
    return 5.0 * static_cast<double>(low + random() % (high - low + 1));
}
double share(std::mt19937& random) { return static_cast<double>(random()) / std::mt19937::max(); }

}  // namespace

Primitive box_between(const Vec3& low, const Vec3& high) {
    return {make_box({low, high}),
            [=](const Vec3& point) { return (low - point).cwiseMax(point - high).maxCoeff(); },
            "box" + text_of(low) + text_of(high)};
}

Primitive wedge_at(const Vec3& corner, double width, double height) {
    const auto depth = [=](const Vec3& point) {
        const Vec3 p = point - corner;
        return std::max(
            {-p.y(), -p.z(), p.z() - height, (p.y() - p.x()) / 2, (p.x() + p.y() - 2 * width) / 2});
    };
    return {extrude({Contour::polygon({{0, 0}, {2 * width, 0}, {width, width}})}, height, {corner}), depth,
            fmt::format("wedge{} {} {}", text_of(corner), width, height)};
}

Primitive rod_along(const Axis& axis, double radius, double far_radius, double length) {
    std::vector<Vec2> corners{{0, 0}, {radius, 0}, {far_radius, length}};
    if (far_radius > 0) corners.emplace_back(0, length);
    const double slope = (far_radius - radius) / length;
    const auto depth = [=](const Vec3& point) {
        const double height = axis.height_of(point);
        return std::max({-height, height - length,
                         (axis.distance_to(point) - radius - slope * height) / std::hypot(1, slope)});
    };
    return {turned(Contour::polygon(corners), axis), depth,
            fmt::format("rod{} {} {} {}", text_of(axis), radius, far_radius, length)};
}

Primitive ball_at(const Axis& axis, double radius) {
    return {turned(Contour({0, -radius}).arc_to({0, radius}, pi).line_to({0, -radius}), axis),
            [=](const Vec3& point) { return (point - axis.origin).norm() - radius; },
            fmt::format("ball{} {}", text_of(axis), radius)};
}

Primitive ring_about(const Axis& axis, double major_radius, double minor_radius) {
    const auto depth = [=](const Vec3& point) {
        return std::hypot(axis.distance_to(point) - major_radius, axis.height_of(point)) - minor_radius;
    };
    return {turned(Contour::circle({major_radius, 0}, minor_radius), axis), depth,
            fmt::format("ring{} {} {}", text_of(axis), major_radius, minor_radius)};
}

Primitive moved(const Primitive& primitive, const Transform& motion) {
    return {
        transformed(primitive.solid, motion),
        [depth = primitive.depth, back = motion.inverse()](const Vec3& point) { return depth(back * point); },
        "moved " + primitive.name};
}

Primitive random_primitive(std::mt19937& random, Tier tier) {
    const std::array sizes{on_grid(random, 1, 4), on_grid(random, 1, 4), on_grid(random, 1, 4)};
    const std::array place{on_grid(random, 0, 3), on_grid(random, 0, 3), on_grid(random, 0, 3)};
    const double radius = on_grid(random, 1, 2), other = on_grid(random, 0, 1);
    const Vec3 corner(place[0], place[1], place[2]);
    const Axis axis{corner, Vec3::Unit(static_cast<int>(random() % 3))};
    // The tier's own kind comes up more often than the others.
    const auto kinds = static_cast<unsigned>(tier);
    switch (std::min<std::size_t>(random() % (kinds + kinds / 2), kinds - 1)) {
        case 0: return box_between(corner, corner + Vec3(sizes[0], sizes[1], sizes[2]));
        case 1: return wedge_at(corner, radius, sizes[0]);
        case 2: return rod_along(axis, radius, radius, sizes[0]);
        case 3: return ball_at(axis, radius);
        case 4: return rod_along(axis, radius + 5, other, sizes[0]);
        default: return ring_about(axis, radius + 5, (other + 5) / 2);
    }
}

Transform random_motion(std::mt19937& random) {
    const Vec3 axis = random_point(random).normalized(), shift = random_point(random);
    return Eigen::Translation3d(shift) * Eigen::AngleAxisd(full_turn * share(random), axis);
}

Vec3 random_point(std::mt19937& random) {
    const std::array shares{share(random), share(random), share(random)};
    return 40 * Vec3(shares[0], shares[1], shares[2]) - Vec3::Constant(10);
}

}  // namespace unmill
