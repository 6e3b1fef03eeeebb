#include "brep/geometry/compare.h"

#include "brep/tolerance.h"

namespace unmill {
namespace {

/// How far two shapes of one kind may be apart within the extent; infinite where they are unlike.
struct Separation {
    const Box& extent;

    /// How far the rim of a disc moves, when its axis tips from one direction to the other.
    static double tilt(const Vec3& a, const Vec3& b, double radius) { return radius * a.cross(b).norm(); }
    static double apart(const Frame& a, const Frame& b) { return (a.origin - b.origin).norm(); }
    double reach() const { return extent.diagonal().norm() / 2; }

    double between(const Axis& a, const Axis& b) const {
        // Parallel to within what the extent can show, but a speck must not make crossing axes one.
        if (tilt(a.direction, b.direction, 1) > Tolerance::tangency) return infinity;
        const double middle = b.height_of(extent.center());
        const double half = b.direction.cwiseAbs().dot(extent.sizes()) / 2;
        return std::max(a.distance_to(b.at(middle - half)), a.distance_to(b.at(middle + half)));
    }

    double operator()(const Plane& a, const Plane& b) const {
        if (tilt(a.frame.z, b.frame.z, 1) > Tolerance::tangency) return infinity;
        const double sign = a.frame.z.dot(b.frame.z) < 0 ? -1 : 1;
        const Vec3 middle = extent.center();
        return std::abs(a.frame.axis().height_of(middle) - sign * b.frame.axis().height_of(middle)) +
               (a.frame.z - sign * b.frame.z).cwiseAbs().dot(extent.sizes()) / 2;
    }
    double operator()(const Cylinder& a, const Cylinder& b) const {
        return std::abs(a.radius - b.radius) + between(a.frame.axis(), b.frame.axis());
    }
    /// Radii are compared where the extent is, since the apex of a slender cone is ill defined.
    double operator()(const Cone& a, const Cone& b) const {
        if (a.frame.z.dot(b.frame.z) < 0 || std::abs(a.half_angle - b.half_angle) > Tolerance::tangency)
            return infinity;
        const double height = b.frame.axis().height_of(extent.center());
        const double radius = std::tan(a.half_angle) * a.frame.axis().height_of(b.frame.axis().at(height));
        return std::abs(radius - std::tan(b.half_angle) * height) * std::cos(b.half_angle) +
               std::abs(a.half_angle - b.half_angle) * reach() + between(a.frame.axis(), b.frame.axis()) +
               tilt(a.frame.z, b.frame.z, std::abs(radius) * std::sin(b.half_angle));
    }
    double operator()(const Sphere& a, const Sphere& b) const {
        return apart(a.frame, b.frame) + std::abs(a.radius - b.radius);
    }
    double operator()(const Torus& a, const Torus& b) const {
        return apart(a.frame, b.frame) + std::abs(a.major_radius - b.major_radius) +
               std::abs(a.minor_radius - b.minor_radius) +
               tilt(a.frame.z, b.frame.z, std::abs(a.major_radius));
    }

    double operator()(const Line& a, const Line& b) const {
        return between({a.origin, a.direction}, {b.origin, b.direction});
    }
    double operator()(const Circle& a, const Circle& b) const {
        return apart(a.frame, b.frame) + std::abs(a.radius - b.radius) + tilt(a.frame.z, b.frame.z, a.radius);
    }
    double operator()(const Ellipse& a, const Ellipse& b) const {
        const auto with = [&](const Vec3& x, double x_radius, double y_radius) {
            return std::abs(a.x_radius - x_radius) + std::abs(a.y_radius - y_radius) +
                   tilt(a.frame.x, x, std::abs(x_radius - y_radius));
        };
        return apart(a.frame, b.frame) + tilt(a.frame.z, b.frame.z, std::max(a.x_radius, a.y_radius)) +
               std::min(with(b.frame.x, b.x_radius, b.y_radius), with(b.frame.y, b.y_radius, b.x_radius));
    }
    double between_open(const Frame& a, const Frame& b) const {
        const double far = reach() + (extent.center() - a.origin).norm();
        return apart(a, b) + far * (a.x - b.x).norm() + tilt(a.z, b.z, far);
    }
    double operator()(const Hyperbola& a, const Hyperbola& b) const {
        return between_open(a.frame, b.frame) + std::abs(a.x_radius - b.x_radius) +
               std::abs(a.y_radius - b.y_radius);
    }
    double operator()(const Parabola& a, const Parabola& b) const {
        return between_open(a.frame, b.frame) + std::abs(a.focal_length - b.focal_length);
    }
    double operator()(const NurbsCurve& a, const NurbsCurve& b) const {
        if (a.basis.degree != b.basis.degree || a.basis.knots != b.basis.knots) return infinity;
        double widest = 0;
        for (std::size_t i = 0; i < a.poles.size(); ++i) {
            if (a.poles[i].w() != b.poles[i].w()) return infinity;
            widest = std::max(widest, (position_of(a.poles[i]) - position_of(b.poles[i])).norm());
        }
        return widest;
    }
    double operator()(const IntersectionCurve& a, const IntersectionCurve& b) const {
        return a.branch == b.branch ? 0 : infinity;
    }

    template <class A, class B>
    double operator()(const A& /*a*/, const B& /*b*/) const {
        return infinity;
    }
};

}  // namespace

bool same_surface(const Surface& a, const Surface& b, const Box& extent, double gap) {
    return std::visit(Separation{extent}, a, b) <= gap;
}

bool same_curve(const Curve& a, const Curve& b, const Box& extent, double gap) {
    return std::visit(Separation{extent}, a, b) <= gap;
}

}  // namespace unmill
