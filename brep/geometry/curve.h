#pragma once

#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "brep/geometry/nurbs.h"
#include "brep/geometry/space.h"

namespace unmill {

/// origin + t direction, with a unit direction.
struct Line {
    Vec3 origin, direction;
};

/// origin + radius (x cos t + y sin t).
struct Circle {
    Frame frame;
    double radius;
};

/// origin + x_radius x cos t + y_radius y sin t.
struct Ellipse {
    Frame frame;
    double x_radius, y_radius;
};

/// origin + x_radius x cosh t + y_radius y sinh t.
struct Hyperbola {
    Frame frame;
    double x_radius, y_radius;
};

/// origin + focal_length (x t^2 + 2 y t).
struct Parabola {
    Frame frame;
    double focal_length;
};

/// Where two analytic surfaces meet in no conic: the surfaces themselves, and which branch is meant.
struct IntersectionCurve {
    std::shared_ptr<const struct Branch> branch;
};

using Curve = std::variant<Line, Circle, Ellipse, Hyperbola, Parabola, NurbsCurve, IntersectionCurve>;

Vec3 point_at(const Curve& curve, double t);
CurvePoint evaluate(const Curve& curve, double t);

/// All parameters of the curve: one period of a closed one, and unbounded for lines and open conics.
Interval domain_of(const Curve& curve);
/// Closed curves have a period, and take any parameter.
std::optional<double> period_of(const Curve& curve);

/// The parameter of the point of the curve, or of its part over `range`, that is nearest to `point`.
double parameter_of(const Curve& curve, const Vec3& point);
double parameter_of(const Curve& curve, const Vec3& point, Interval range);

/// Parameters, from one end of `range` to the other, that cut it into smooth pieces which turn little.
std::vector<double> breaks_of(const Curve& curve, Interval range);

/// The exact range of `direction . point` over `range`.
Interval extent_of(const Curve& curve, Interval range, const Vec3& direction);

/// The tightest box round the curve over `range`.
Box box_of(const Curve& curve, Interval range);

Curve transformed(const Curve& curve, const Transform& motion);

}  // namespace unmill
