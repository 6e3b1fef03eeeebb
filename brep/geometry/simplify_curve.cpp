// A candidate is put through a few points of the curve, and then checked against many.

#include <array>

#include "brep/geometry/simplify.h"
#include "brep/tolerance.h"

namespace unmill {
namespace {

/// From start to end, evenly; the first five are distinct even on a closed curve.
using Points = std::array<Vec3, 6>;

std::optional<Line> line_through(const Points& points, double gap) {
    const Vec3 chord = points.back() - points.front();
    if (chord.norm() <= gap) return {};
    return Line{points.front(), chord.normalized()};
}

/// Through three points that are far apart, ends included where those differ.
Circle circle_through(const Points& points, bool closed) {
    const Vec3 &a = points[0], to_b = points[2] - a, to_c = points[closed ? 4 : 5] - a,
               normal = to_b.cross(to_c);
    const Vec3 to_centre =
        (to_b.squaredNorm() * to_c - to_c.squaredNorm() * to_b).cross(normal) / (2 * normal.squaredNorm());
    return {Frame::from(a + to_centre, normal, -to_centre), to_centre.norm()};
}

/// Of the conics through four points, which are sums of two pairs of lines, the one through a fifth.
std::optional<Ellipse> ellipse_through(const Points& points, bool closed, Frame plane) {
    plane.origin = points[2];
    const auto flat = [&](std::size_t i) {
        return Vec3(plane.local(points[i]).x(), plane.local(points[i]).y(), 1);
    };
    const Vec3 a = flat(0), b = flat(1), c = flat(3), d = flat(closed ? 4 : 5), fifth = flat(2);
    const auto line_pair = [](const Vec3& l, const Vec3& m) -> Eigen::Matrix3d {
        return l * m.transpose() + m * l.transpose();
    };
    const Eigen::Matrix3d first = line_pair(a.cross(b), c.cross(d)),
                          second = line_pair(a.cross(c), b.cross(d));
    Eigen::Matrix3d conic = fifth.dot(second * fifth) * first - fifth.dot(first * fifth) * second;
    if (conic(0, 0) < 0) conic = -conic;

    const double xx = conic(0, 0), xy = conic(0, 1), yy = conic(1, 1), determinant = xx * yy - xy * xy;
    if (!(determinant > 0)) return {};
    const Vec3 centre((xy * conic(1, 2) - yy * conic(0, 2)) / determinant,
                      (xy * conic(0, 2) - xx * conic(1, 2)) / determinant, 1);
    const double level = -centre.dot(conic * centre), spread = std::hypot((xx - yy) / 2, xy);
    if (!(level > 0)) return {};
    const Frame frame = Frame::from(plane.world({centre.x(), centre.y(), 0}), plane.z,
                                    plane.radial(angle_of({yy - xx, -2 * xy}) / 2));
    return Ellipse{frame, std::sqrt(level / ((xx + yy) / 2 - spread)),
                   std::sqrt(level / ((xx + yy) / 2 + spread))};
}

/// Exact for a point on the candidate, and near enough for one close to it.
double place_on(const Curve& candidate, const Vec3& point) {
    const auto* ellipse = std::get_if<Ellipse>(&candidate);
    if (!ellipse) return parameter_of(candidate, point);
    const Vec3 local = ellipse->frame.local(point);
    return angle_of({local.x() / ellipse->x_radius, local.y() / ellipse->y_radius});
}

class Checker {
public:
    Checker(const Curve& curve, Interval range, const Points& points, double gap)
        : curve_(curve), range_(range), points_(points), gap_(gap) {}

    std::optional<SimpleCurve> check(const Curve& candidate) const {
        for (const std::size_t i : {3, 1, 4})
            if (!is_on(candidate, place_on(candidate, points_[i]), points_[i])) return {};

        const std::optional<double> period = period_of(candidate);
        const double start = place_on(candidate, points_[0]);
        double reached = start;
        const std::vector<double> breaks = breaks_of(curve_, range_);
        for (std::size_t i = 1; i < breaks.size(); ++i) {
            for (const double fraction : {0.2, 0.5, 0.8, 1.0}) {
                const Vec3 point = point_at(curve_, Interval{breaks[i - 1], breaks[i]}.at(fraction));
                const double t = period ? unwrapped(place_on(candidate, point), reached, *period)
                                        : place_on(candidate, point);
                const bool turns_back = t < reached && !is_on(candidate, reached, point);
                if (turns_back || !is_on(candidate, t, point)) return {};
                reached = t;
            }
        }
        if (period && reached > start + *period / 2 && is_on(candidate, start, points_.back()))
            reached = start + *period;
        if (reached <= start || (period && reached > start + *period)) return {};
        return SimpleCurve{candidate, {start, reached}};
    }

private:
    bool is_on(const Curve& candidate, double t, const Vec3& point) const {
        return (point_at(candidate, t) - point).norm() <= gap_;
    }

    const Curve& curve_;
    Interval range_;
    const Points& points_;
    double gap_;
};

}  // namespace

std::optional<SimpleCurve> simplify(const Curve& curve, Interval range, double gap) {
    Points points;
    for (std::size_t i = 0; i < points.size(); ++i)
        points[i] = point_at(curve, range.at(static_cast<double>(i) / (points.size() - 1)));
    const Checker checker(curve, range, points, gap);
    if (const auto line = line_through(points, gap))
        if (auto found = checker.check(*line)) return found;

    const bool closed = (points[5] - points[0]).norm() < (points[4] - points[0]).norm() / 2;
    const Circle circle = circle_through(points, closed);
    const auto in_plane = [&](const Vec3& point) {
        return std::abs(circle.frame.axis().height_of(point)) <= gap;
    };
    if (!std::isfinite(circle.radius) || !std::ranges::all_of(points, in_plane)) return {};
    if (auto found = checker.check(circle)) return found;

    // Any short and gentle arc is near some ellipse, which says nothing about how it was meant.
    constexpr double least_turn = pi / 6;
    if (!closed && angle_between(points[1] - points[0], points[5] - points[4]) < least_turn) return {};
    const std::optional<Ellipse> ellipse = ellipse_through(points, closed, circle.frame);
    return ellipse ? checker.check(*ellipse) : std::nullopt;
}

}  // namespace unmill
