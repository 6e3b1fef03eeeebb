#include "views/design/generated/sweeps.h"

#include <fmt/core.h>

#include "brep/measure/bounds.h"
#include "brep/measure/face_query.h"
#include "brep/refusal.h"
#include "brep/shapes/route.h"
#include "brep/shapes/sweep.h"
#include "brep/shapes/walls.h"
#include "brep/topology/normalise.h"

namespace unmill::design {
namespace {

using Names = std::vector<std::string>;

/// A sweep's profiles in numbers.
struct Drawing {
    Outline outline{Contour({0, 0})};
    std::vector<std::pair<Vec2, const Names*>> middles = {};  ///< Of the strokes.
};

Extent nameless(Solid solid) {
    Extent extent{std::move(solid), {}};
    extent.names.resize(extent.solid.all<Face>().capacity());
    return extent;
}

void name_wall(Extent& extent, std::vector<FaceId> faces, const Vec3& point, const Names& names) {
    const Solid& solid = extent.solid;
    std::erase_if(
        faces, [&](FaceId face) { return distance_to(solid.surface_of(face), point) > Tolerance::finest; });
    for (const FaceId face : faces)
        if (faces.size() == 1 || FaceQuery(solid, face).locate(point) != Location::outside)
            extent.names[face].insert(extent.names[face].end(), names.begin(), names.end());
}

void name_cap(Extent& extent, const Axis& normal, const std::string& name) {
    const Solid& solid = extent.solid;
    for (const FaceId face : solid.faces())
        if (std::holds_alternative<Plane>(solid.surface_of(face)) &&
            distance_to(solid.surface_of(face), normal.origin) <= Tolerance::finest &&
            Tolerance::same_direction(outward_normal(solid, face, normal.origin), normal.direction))
            extent.names[face].push_back(name);
}

class SweepBuilder {
public:
    SweepBuilder(const Evaluator& evaluator, const std::string& id, const Sweep& sweep)
        : sweep_(sweep), lookup_(evaluator.lookup(id)) {
        const std::array<Triple, 3>& axes = evaluator.state_of(id).axes;
        const Frame pose{Vec3::Zero(), Vec3(axes[0].data()), Vec3(axes[1].data()), Vec3(axes[2].data())};
        const auto turned = [&](int i) { return pose.world_direction(Vec3(sweep.axes[i].data())); };
        frame_ = Frame::from(vector_of(evaluator.point(id, sweep.origin)), turned(2), turned(0));
        hand_ = std::copysign(1.0, frame_.y.dot(turned(1)));
    }

    std::optional<Extent> run(double lead) const {
        if (!sweep_.path.empty()) return along_path();
        const Drawing drawing = drawn(Eigen::Affine2d(Eigen::Scaling(1.0, sweep_.is_revolved ? 1 : hand_)));
        if (sweep_.is_revolved) {
            Interval heights;
            for (const Stroke& stroke : drawing.outline.boundary.strokes())
                for (const double fraction : {0.0, 0.25, 0.5}) heights.extend(stroke.at(fraction).y());
            if (heights.length() <= Tolerance::finest) return std::nullopt;
            // Left-handed axes turn the other way, so the far end comes first.
            const double angle = to_radians(value(sweep_.high));
            if (hand_ > 0) return revolved(drawing, frame_, angle, sweep_.cap_names);
            return revolved(drawing, Frame::from(frame_.origin, frame_.z, frame_.radial(-angle)), angle,
                            {sweep_.cap_names[1], sweep_.cap_names[0]});
        }
        const double low = value(sweep_.low), high = value(sweep_.high),
                     draft = to_radians(value(sweep_.draft));
        if (Tolerance().same(low, high)) return std::nullopt;
        if (high < low) throw Refusal(RefusalKind::bad_request, "its top is below its bottom");
        const double bottom = low - std::max(lead, 0.0), top = high - std::min(lead, 0.0);
        return low + high >= 0 ? extruded(drawing, frame_, bottom, top, draft)
                               : extruded(drawing, frame_, top, bottom, draft);
    }

private:
    double value(const Expression& expression) const {
        const double result = expression.evaluate(lookup_).value;
        if (!(std::abs(result) <= farthest) || !(frame_.origin.norm() <= farthest))
            throw Refusal(RefusalKind::bad_request, "a size or a place is beyond ten kilometres");
        return result;
    }

    /// Strokes without length are left out, as the corners of a box that is not rounded are.
    Contour contour_of(const Profile& profile, const Eigen::Affine2d& map, Drawing& drawing) const {
        const auto point_of = [&](const Profile::Corner& corner) -> Vec2 {
            return map * Vec2(value(corner.x), value(corner.y));
        };
        const double way = std::copysign(1.0, map.linear().determinant());
        Vec2 pen = point_of(profile.corners.back());
        Contour contour =
            profile.diameter ? Contour::circle(pen, value(*profile.diameter) / 2) : Contour(pen);
        for (const Profile::Corner& corner : profile.corners) {
            if (!profile.diameter) {
                if ((point_of(corner) - pen).norm() <= Tolerance::finest) continue;
                pen = point_of(corner);
                contour.arc_to(pen, way * to_radians(value(corner.turn)));
            }
            drawing.middles.emplace_back(contour.strokes().back().at(0.5), &corner.names);
        }
        return contour;
    }

    /// `map` is rigid, and may mirror.
    Drawing drawn(const Eigen::Affine2d& map) const {
        Drawing drawing;
        drawing.outline.boundary = contour_of(sweep_.profiles.front(), map, drawing);
        for (std::size_t i = 1; i < sweep_.profiles.size(); ++i)
            drawing.outline.holes.push_back(contour_of(sweep_.profiles[i], map, drawing));
        return drawing;
    }

    /// The drawing is at the height `near`.
    Extent extruded(const Drawing& drawing, const Frame& frame, double near, double far, double draft) const {
        Extent extent = nameless(extrude(drawing.outline, far - near, raised(frame, near), draft));
        name_cap(extent, {frame.axis().at(std::min(near, far)), -frame.z}, sweep_.cap_names[0]);
        name_cap(extent, {frame.axis().at(std::max(near, far)), frame.z}, sweep_.cap_names[1]);
        std::vector<FaceId> walls = to_vector(extent.solid.faces());
        std::erase_if(walls, [&](FaceId face) { return !extent.names[face].empty(); });
        for (const auto& [middle, names] : drawing.middles)
            name_wall(extent, walls, frame.world({middle.x(), middle.y(), near}), *names);
        return extent;
    }

    static Extent revolved(const Drawing& drawing, const Frame& frame, double angle,
                           const std::array<std::string, 2>& cap_names) {
        const bool is_whole = angle >= full_turn - Tolerance::angle;
        Solid solid = revolve(drawing.outline, angle, frame);
        Extent extent = nameless(is_whole ? std::move(solid) : normalise(solid));
        for (const auto& [middle, names] : drawing.middles)
            if (middle.x() > Tolerance::finest)
                name_wall(extent, to_vector(extent.solid.faces()),
                          frame.axis().at(middle.y()) + middle.x() * frame.radial(angle / 2), *names);
        if (!is_whole) {
            name_cap(extent, {frame.origin, -frame.y}, cap_names[0]);
            name_cap(extent, {frame.origin, frame.z.cross(frame.radial(angle))}, cap_names[1]);
        }
        return extent;
    }

    /// The profile's x and y in space, as they are carried along a path without twist.
    using Section = Eigen::Matrix<double, 3, 2>;

    static Eigen::Affine2d seen_from(const Section& section, const Vec3& x, const Vec3& y) {
        Eigen::Affine2d map = Eigen::Affine2d::Identity();
        map.linear() << x.transpose() * section, y.transpose() * section;
        return map;
    }

    /// The path's start lies at the origin of the profile, whose y is the shape's z as nearly as it can be.
    Section first_section(const Vec3& heading) const {
        Section section;
        const Vec3 up = across(frame_.z, heading).normalized();
        if (Tolerance::parallel(heading, frame_.z))
            section << across(frame_.x, heading).normalized(), hand_ * across(frame_.y, heading).normalized();
        else
            section << hand_ * heading.cross(up), up;
        return section;
    }

    Extent along_arc(const Leg& leg, const Section& section) const {
        const Frame frame = Frame::from(leg.pivot.origin, leg.pivot.direction, leg.from - leg.pivot.origin);
        const double radius = leg.pivot.distance_to(leg.from);
        const Drawing drawing = drawn(Eigen::Translation2d(radius, 0) * seen_from(section, frame.x, frame.z));
        circuits_of(drawing.outline);  // A fault of the profile's own is not the bend's.
        try {
            return revolved(drawing, frame, leg.turn, sweep_.cap_names);
        } catch (const Refusal&) {
            throw Refusal(RefusalKind::bad_request,
                          fmt::format("a bend of radius {} is too tight for its profile", in_words(radius)));
        }
    }

    /// At a kink it is drawn on, and then cut to a mitre.
    Extent along_line(const Leg& leg, const Section& section, const Vec3& before, const Vec3& after) const {
        const Frame frame = Frame::from(leg.from, leg.to - leg.from, section.col(0));
        const Drawing drawing = drawn(seen_from(section, frame.x, frame.y));
        double width = 0;
        for (const Stroke& stroke : drawing.outline.boundary.strokes())
            width = std::max(width, stroke.from.norm() + stroke.length());
        const auto overrun = [&](const Vec3& other) {
            return Tolerance::same_direction(other, frame.z)
                       ? 0
                       : width * (1 + std::tan(angle_between(other, frame.z) / 2));
        };
        Extent extent =
            extruded(drawing, frame, -overrun(before), (leg.to - leg.from).norm() + overrun(after), 0);
        if (overrun(before) > 0)
            extent = clipped(std::move(extent), {leg.from, -(before + frame.z).normalized()});
        if (overrun(after) > 0) extent = clipped(std::move(extent), {leg.to, (after + frame.z).normalized()});
        return extent;
    }

    Extent along_path() const {
        const auto point_of = [&](const TripleFormula& local) {
            return frame_.world({value(local[0]), hand_ * value(local[1]), value(local[2])});
        };
        std::vector<Waypoint> path;
        for (const Stop& stop : sweep_.path)
            path.push_back({point_of(stop.to),
                            stop.through ? std::optional(point_of(*stop.through)) : std::nullopt,
                            value(stop.bend)});
        const std::vector<Leg> legs = legs_of(path);
        const auto leaving = [](const Leg& leg) { return leg.heading_at(leg.from); };
        const auto arriving = [](const Leg& leg) { return leg.heading_at(leg.to); };
        const bool is_closed = Tolerance().same(legs.front().from, legs.back().to);
        Vec3 before = is_closed ? arriving(legs.back()) : leaving(legs.front());
        const Vec3 beyond = is_closed ? leaving(legs.front()) : arriving(legs.back());
        Section section = first_section(leaving(legs.front()));
        std::vector<Extent> pieces;
        for (std::size_t i = 0; i < legs.size(); ++i) {
            const Leg& leg = legs[i];
            const Vec3 after = i + 1 < legs.size() ? leaving(legs[i + 1]) : beyond;
            pieces.push_back(leg.is_arc() ? along_arc(leg, section)
                                          : along_line(leg, section, before, after));
            before = arriving(leg);
            section = Eigen::AngleAxisd(leg.turn, leg.pivot.direction).toRotationMatrix() * section;
            if (!Tolerance::same_direction(before, after))
                section = Eigen::AngleAxisd(angle_between(before, after), before.cross(after).normalized())
                              .toRotationMatrix() *
                          section;
        }
        return united(std::move(pieces));
    }

    const Sweep& sweep_;
    Expression::Lookup lookup_;
    Frame frame_;
    double hand_ = 1;  ///< -1 where the feature's axes are left-handed.
};

}  // namespace

std::optional<Extent> extent_of_sweep(const Evaluator& evaluator, const std::string& id, const Sweep& sweep,
                                      double lead) {
    return SweepBuilder(evaluator, id, sweep).run(lead);
}

Extent clipped(Extent extent, const Axis& normal) {
    const Frame frame = Frame::from(normal.origin, normal.direction);
    const Box bounds = bounds_of(extent.solid, frame);
    if (bounds.max().z() <= Tolerance::finest) return extent;
    if (bounds.min().z() >= -Tolerance::finest)
        throw Refusal(RefusalKind::bad_request, "all of it lies beyond the face that ends it");
    Box beyond(bounds.min() - Vec3::Ones(), bounds.max() + Vec3::Ones());
    beyond.min().z() = 0;
    return without(std::move(extent), nameless(make_box(beyond, frame)));
}

}  // namespace unmill::design
