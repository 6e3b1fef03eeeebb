#include "brep/shapes/edge_section.h"

#include <fmt/core.h>

#include "brep/refusal.h"

namespace unmill {
namespace {

/// Whether the surface slides into itself along a line, or round a circle that lies on it.
bool slides_along(const Surface& surface, const Curve& curve, const Tolerance& tolerance) {
    if (std::holds_alternative<Plane>(surface)) return true;
    const auto* circle = std::get_if<Circle>(&curve);
    if (circle == nullptr) return std::holds_alternative<Cylinder>(surface);
    if (std::holds_alternative<Sphere>(surface)) return true;
    const std::optional<Axis> axis = axis_of(surface);
    return axis && is_analytic(surface) && Tolerance::parallel(axis->direction, circle->frame.z) &&
           axis->distance_to(circle->frame.origin) <= 2 * tolerance.length();
}

/// The centre of the face's section at `point`; none where that is a line.
std::optional<Vec3> centre_of(const Surface& surface, const Curve& curve, const Vec3& point) {
    if (const auto* sphere = std::get_if<Sphere>(&surface)) return sphere->frame.origin;
    if (const auto* torus = std::get_if<Torus>(&surface))
        return torus->frame.origin + torus->major_radius * torus->frame.axis().radial(point).normalized();
    const auto* cylinder = std::get_if<Cylinder>(&surface);
    if (cylinder != nullptr && std::holds_alternative<Line>(curve))
        return point - cylinder->frame.axis().radial(point);
    return std::nullopt;
}

/// `heading` is the unit vector from the origin into the face.
Stroke flank_of(const Frame& frame, const Vec3& heading, const std::optional<Vec3>& centre) {
    const Vec2 direction = frame.local_direction(heading).head<2>();
    if (!centre) return {Vec2::Zero(), direction};
    const Vec2 middle = frame.local(*centre).head<2>();
    const double turn = std::copysign(1.0, cross(direction, middle));
    return {Vec2::Zero(), middle - Eigen::Rotation2Dd(turn) * middle, turn, middle};
}

}  // namespace

EdgeSection section_of(const Solid& solid, HalfedgeId side, double fraction) {
    const Curve& curve = solid.curve_of(edge_of(side));
    if (!std::holds_alternative<Line>(curve) && !std::holds_alternative<Circle>(curve))
        refuse_edge(solid, side, "is neither straight nor circular");
    const FaceId left = solid.face_of(side), right = solid.face_across(side);
    const Axis at = along(solid, side, fraction);
    const Vec3 left_normal = outward_normal(solid, left, at.origin),
               right_normal = outward_normal(solid, right, at.origin);
    for (const FaceId face : {left, right})
        if (!slides_along(solid.surface_of(face), curve, solid.tolerance()))
            refuse_edge(solid, side, "has a face whose section changes along it");
    if (left_normal.cross(right_normal).norm() <= Tolerance::tangency)
        refuse_edge(solid, side, "has faces that are tangent");

    const Vec3 into_left = left_normal.cross(at.direction).normalized();
    const Vec3 into_right = at.direction.cross(right_normal).normalized();
    const bool convex = into_left.dot(right_normal) < 0;
    const Frame frame = Frame::from(at.origin, at.direction, convex ? into_right : into_left);
    const std::array faces = convex ? std::array{right, left} : std::array{left, right};
    const auto centre = [&](FaceId face) { return centre_of(solid.surface_of(face), curve, at.origin); };
    const Stroke second = flank_of(frame, convex ? into_left : into_right, centre(faces[1]));
    return {frame,
            convex,
            {flank_of(frame, frame.x, centre(faces[0])),
             Stroke{second.to, second.from, -second.turn, second.centre}},
            faces};
}

void refuse_edge(const Solid& solid, HalfedgeId side, std::string_view fault) {
    const Vec3 middle = along(solid, side, 0.5).origin;
    throw Refusal(RefusalKind::bad_request, fmt::format("the edge through ({:.6g}, {:.6g}, {:.6g}) {}",
                                                        middle.x(), middle.y(), middle.z(), fault));
}

}  // namespace unmill
