#pragma once

#include <array>

#include "brep/geometry/surface.h"

namespace unmill {

/// One smooth piece of the intersection of two analytic surfaces. The stations only tell which piece is
/// meant and give it a parameter, the length along their chords: every point is solved from the surfaces.
struct Branch {
    struct Station {
        Vec3 point, tangent;
        double t = 0;
    };

    std::array<Surface, 2> surfaces;
    std::vector<Station> stations;
    bool closed = false;  ///< Smoothly; the last station then repeats the first.

    Interval domain() const { return {0, stations.back().t}; }
};

/// The point of both surfaces that is `distance` along the chord between two stations.
CurvePoint evaluate_between(const std::array<Surface, 2>& surfaces, const Branch::Station& from,
                            const Branch::Station& to, double distance);
CurvePoint evaluate_branch(const Branch& branch, double t);

/// The ends of `range` and the stations between them.
std::vector<double> branch_breaks(const Branch& branch, Interval range);

/// A part of `range` that holds its nearest point to `point`. Only the stations are looked at.
Interval stretch_nearest(const Branch& branch, const Vec3& point, Interval range);

IntersectionCurve transformed(const Branch& branch, const Transform& motion);

/// A cubic spline that runs within `gap` of a smooth curve over `range`, for formats that lack the curve.
NurbsCurve fit_spline(const Curve& curve, Interval range, double gap);

}  // namespace unmill
