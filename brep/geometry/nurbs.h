#pragma once

#include <vector>

#include "brep/geometry/space.h"

namespace unmill {

/// A control point in homogeneous form: (w x, w y, w z, w).
using Pole = Eigen::Vector4d;

inline Pole weighted(const Vec3& p, double weight = 1) {
    return {weight * p.x(), weight * p.y(), weight * p.z(), weight};
}
inline Vec3 position_of(const Pole& pole) { return pole.head<3>() / pole.w(); }

/// The B-spline basis along one parameter. Knots are repeated as often as their multiplicity, and need not
/// be clamped. A basis that `wraps` is closed, and takes any parameter modulo its domain.
struct SplineBasis {
    static constexpr int highest_degree = 31;

    int degree = 1;
    std::vector<double> knots;
    bool wraps = false;

    std::size_t pole_count() const { return knots.size() - degree - 1; }
    Interval domain() const { return {knots[degree], knots[pole_count()]}; }
    /// The ends of `range` and the distinct knots between them, in order.
    std::vector<double> breaks(Interval range) const;
};

struct NurbsCurve {
    SplineBasis basis;
    std::vector<Pole> poles;
};

/// Where only one direction wraps, it is u.
struct NurbsSurface {
    SplineBasis u, v;
    std::vector<Pole> poles;  ///< The pole (i, j) is at i * v.pole_count() + j.
};

/// Checks the data, and finds whether the ends meet within `gap`. Throws Refusal where they are no spline.
NurbsCurve make_nurbs_curve(SplineBasis basis, std::vector<Pole> poles, double gap);

/// The same for a surface. The parameters may be turned a quarter; the shape and the normal stay.
NurbsSurface make_nurbs_surface(SplineBasis u, SplineBasis v, std::vector<Pole> poles, double gap);

struct CurvePoint {
    Vec3 point, first, second;  ///< The point and its derivatives.
};

struct SurfacePoint {
    Vec3 point, du, dv;
};

// Named apart from `evaluate`, so that a spline is never copied into a variant by accident.
CurvePoint evaluate_spline(const NurbsCurve& curve, double t);
SurfacePoint evaluate_spline(const NurbsSurface& surface, const Vec2& uv);

}  // namespace unmill
