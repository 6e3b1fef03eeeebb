// Pairs are classified first. Those that share an axis or a direction meet where their profiles do, a plane
// cuts a cylinder or a cone in a conic, and the rest are traced.

#include "brep/geometry/intersection/intersect.h"

#include <boost/container/static_vector.hpp>

#include "brep/geometry/intersection/general.h"
#include "brep/geometry/intersection/level.h"
#include "brep/tolerance.h"

namespace unmill {
namespace {

/// Below this, a plane's conic is so long that its centre costs more digits than tracing does.
constexpr double slenderest = 1e-3;

/// A line through `point`, or a circle round it where it has a radius.
struct Profile {
    Vec2 point, direction = Vec2::Zero();
    double radius = 0;
};

using Meetings = boost::container::static_vector<Vec2, 2>;

Meetings either_side(const Vec2& middle, const Vec2& direction, double half_squared) {
    const Vec2 half = std::sqrt(half_squared) * direction;
    return {middle - half, middle + half};
}

Meetings meetings_of(const Profile& a, const Profile& b, double gap) {
    if (a.radius > b.radius) return meetings_of(b, a, gap);
    const Vec2 between = b.point - a.point;
    if (b.radius == 0) {
        const double sine = cross(a.direction, b.direction);
        if (std::abs(sine) <= Tolerance::roundoff) return {};
        return {a.point + cross(between, b.direction) / sine * a.direction};
    }
    if (a.radius == 0) {
        const Vec2 foot = a.point + between.dot(a.direction) * a.direction;
        const double distance = (foot - b.point).norm(), depth = b.radius - distance;
        if (depth <= gap) return depth < -gap ? Meetings{} : Meetings{foot};
        return either_side(foot, a.direction, depth * (b.radius + distance));
    }
    const double distance = between.norm();
    const double depth = std::min(a.radius + b.radius - distance, distance - (b.radius - a.radius));
    if (depth < -gap || distance <= gap) return {};
    const Vec2 towards = -between / distance;
    if (depth <= gap) return {b.point + b.radius * towards};
    const double along = (distance + (b.radius - a.radius) * (b.radius + a.radius) / distance) / 2;
    return either_side(b.point + along * towards, {-towards.y(), towards.x()},
                       (b.radius - along) * (b.radius + along));
}

/// In (radius, height) about an axis that the surface shares.
Profile meridian_of(const Surface& surface, const Axis& axis) {
    const Frame& frame = frame_of(surface);
    const double height = axis.height_of(frame.origin);
    if (const auto* cylinder = std::get_if<Cylinder>(&surface)) return {{cylinder->radius, 0}, {0, 1}};
    if (const auto* cone = std::get_if<Cone>(&surface))
        return {{0, height},
                {std::sin(cone->half_angle),
                 std::copysign(std::cos(cone->half_angle), frame.z.dot(axis.direction))}};
    if (const auto* sphere = std::get_if<Sphere>(&surface)) return {{0, height}, {0, 0}, sphere->radius};
    if (const auto* torus = std::get_if<Torus>(&surface))
        return {{torus->major_radius, height}, {0, 0}, torus->minor_radius};
    return {{0, height}, {1, 0}};
}

/// In the xy plane of a frame along whose z a plane or a cylinder runs.
Profile cross_section_of(const Surface& surface, const Frame& view) {
    const Frame& frame = frame_of(surface);
    if (const auto* cylinder = std::get_if<Cylinder>(&surface))
        return {view.local(frame.axis().at(frame.axis().height_of(view.origin))).head<2>(),
                {0, 0},
                cylinder->radius};
    const Vec3 foot = view.origin - frame.axis().height_of(view.origin) * frame.z;
    return {view.local(foot).head<2>(), view.local_direction(view.z.cross(frame.z)).head<2>().normalized()};
}

/// `a` is not later than `b` among the alternatives of Surface.
class Intersector {
public:
    Intersector(const Surface& a, const Surface& b, const Box& region, double gap)
        : a_(a), b_(b), region_(region), reach_(region.diagonal().norm()), gap_(gap) {}

    Intersection run() {
        if (std::holds_alternative<Plane>(b_)) {
            add_planes();
        } else if (const std::optional<Axis> axis = shared_axis()) {
            add_coaxial(*axis);
        } else if (share_direction()) {
            add_parallel();
        } else if (!add_conic()) {
            const bool first_is_tube = std::holds_alternative<Sphere>(b_);
            return intersect_in_general(first_is_tube ? a_ : b_, first_is_tube ? b_ : a_, region_, gap_);
        }
        return std::move(found_);
    }

private:
    /// Whether a tilt moves nothing in the region by more than a share of the gap.
    bool is_slight(double sine) const { return std::abs(sine) * reach_ <= gap_ / 2; }

    void add_line(const Vec3& point, const Vec3& direction, double lowest = -infinity) {
        const double middle = (region_.center() - point).dot(direction);
        const Interval range{std::max(lowest, middle - reach_), middle + reach_};
        if (!range.empty()) found_.sections.push_back({Line{point, direction}, range});
    }

    void add_planes() {
        const Frame &a = frame_of(a_), &b = frame_of(b_);
        const Vec3 direction = a.z.cross(b.z), centre = region_.center();
        if (is_slight(direction.norm())) return;
        const Vec3 pull = b.axis().height_of(centre) * a.z - a.axis().height_of(centre) * b.z;
        add_line(centre + pull.cross(direction) / direction.squaredNorm(), direction.normalized());
    }

    std::optional<Axis> shared_axis() const {
        const Frame &a = frame_of(a_), &b = frame_of(b_);
        if (std::holds_alternative<Sphere>(b_) && !axis_of(a_)) {
            const bool joins_centres = std::holds_alternative<Sphere>(a_) && a.origin != b.origin;
            return Axis{b.origin, joins_centres ? Vec3((a.origin - b.origin).normalized()) : a.z};
        }
        const Axis axis = (axis_of(b_) ? b : a).axis();
        const Surface& other = axis_of(b_) ? a_ : b_;
        const Axis theirs = frame_of(other).axis();
        if (!std::holds_alternative<Sphere>(other) &&
            !is_slight(axis.direction.cross(theirs.direction).norm()))
            return std::nullopt;
        if (std::holds_alternative<Plane>(other)) {
            const double to_plane = -theirs.height_of(axis.origin) / theirs.direction.dot(axis.direction);
            return Axis{axis.at(to_plane), axis.direction};
        }
        const Vec3 point = axis_of(other) ? theirs.at(theirs.height_of(region_.center())) : theirs.origin;
        return axis.distance_to(point) <= gap_ / 2 ? std::optional(axis) : std::nullopt;
    }

    void add_coaxial(const Axis& axis) {
        Profile first = meridian_of(a_, axis);
        // A plane's own origin may be far off, where the slightest tilt would tell.
        if (std::holds_alternative<Plane>(a_))
            first.point.y() = -level_at(a_, axis.origin).distance * frame_of(a_).z.dot(axis.direction);
        for (const Vec2& meeting : meetings_of(first, meridian_of(b_, axis), gap_)) {
            if (meeting.x() > gap_) {
                const Frame frame = Frame::from(axis.at(meeting.y()), axis.direction, frame_of(b_).x);
                found_.sections.push_back({Circle{frame, meeting.x()}, {0, full_turn}});
            } else if (meeting.x() >= -gap_) {
                found_.points.push_back(axis.at(meeting.y()));
            }
        }
    }

    bool share_direction() const {
        if (!std::holds_alternative<Cylinder>(b_)) return false;
        const Vec3 &a = frame_of(a_).z, &b = frame_of(b_).z;
        return is_slight(std::holds_alternative<Plane>(a_) ? a.dot(b) : a.cross(b).norm());
    }

    void add_parallel() {
        Frame view = frame_of(b_);
        view.origin = view.axis().at(view.axis().height_of(region_.center()));
        for (const Vec2& meeting : meetings_of(cross_section_of(a_, view), cross_section_of(b_, view), gap_))
            add_line(view.world({meeting.x(), meeting.y(), 0}), view.z);
    }

    bool add_conic() {
        const auto* plane = std::get_if<Plane>(&a_);
        if (plane == nullptr) return false;
        // In the plane, at the foot of the other's origin, with x along the shadow of its axis.
        const Frame& own = frame_of(b_);
        const double height = -plane->frame.axis().height_of(own.origin), cosine = plane->frame.z.dot(own.z);
        const Vec3 shadow = across(own.z, plane->frame.z).normalized();
        Frame frame{own.origin + height * plane->frame.z, shadow, plane->frame.z.cross(shadow),
                    plane->frame.z};
        if (const auto* cone = std::get_if<Cone>(&b_)) return add_cone_section(*cone, frame, height);
        const auto* cylinder = std::get_if<Cylinder>(&b_);
        if (cylinder == nullptr || std::abs(cosine) < slenderest) return false;
        frame.origin = own.axis().at(height / cosine);
        found_.sections.push_back(
            {Ellipse{frame, cylinder->radius / std::abs(cosine), cylinder->radius}, {0, full_turn}});
        return true;
    }

    bool add_cone_section(const Cone& cone, Frame frame, double height) {
        const double along = frame.x.dot(cone.frame.z), up = frame.z.dot(cone.frame.z);
        const double cosine = std::cos(cone.half_angle), sine = std::sin(cone.half_angle);
        const double closing = (cosine - along) * (cosine + along);  // above zero for an ellipse
        const double far = reach_ + (region_.center() - cone.frame.origin).norm();
        if (std::abs(height) <= gap_) {
            found_.points.push_back(cone.frame.origin);
            if (std::abs(closing) * far <= gap_ * sine * cosine) {
                add_line(frame.origin, frame.x, 0);
            } else if (closing < 0) {
                for (const double side : {-1, 1})
                    add_line(frame.origin,
                             (cosine * frame.x + side * std::sqrt(-closing) * frame.y).normalized(), 0);
            }
            return true;
        }
        if (closing > -Tolerance::roundoff && height * up < 0) return true;
        if (std::abs(closing) <= Tolerance::roundoff) {
            frame.origin += height * (cosine * cosine - up * up) / (2 * up * along) * frame.x;
            const double focal = height * up * along / (2 * cosine * cosine), end = std::sqrt(far / focal);
            found_.sections.push_back({Parabola{frame, focal}, {-end, end}});
            return true;
        }
        if (std::abs(closing) < slenderest) return false;
        frame.origin += height * up * along / closing * frame.x;
        const double x_radius = std::abs(height * sine * cosine / closing);
        const double y_radius = std::abs(height) * sine / std::sqrt(std::abs(closing));
        const double end = std::asinh(far / y_radius);
        found_.sections.push_back(closing > 0 ? Section{Ellipse{frame, x_radius, y_radius}, {0, full_turn}}
                                              : Section{Hyperbola{frame, x_radius, y_radius}, {-end, end}});
        return true;
    }

    const Surface &a_, &b_;
    const Box& region_;
    double reach_, gap_;
    Intersection found_;
};

}  // namespace

Intersection intersect(const Surface& a, const Surface& b, const Box& region, double gap) {
    return a.index() <= b.index() ? Intersector(a, b, region, gap).run()
                                  : Intersector(b, a, region, gap).run();
}

}  // namespace unmill
