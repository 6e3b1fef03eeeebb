#include "views/design/cells/extent.h"

#include "brep/cells/cellular_union.h"
#include "brep/measure/face_query.h"
#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "brep/shapes/walls.h"
#include "brep/topology/normalise.h"
#include "views/design/format/precision.h"

namespace unmill::design {

static_assert(slack == Tolerance::finest);

namespace {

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

    /// None for a sweep without height, which is how a class leaves out a drill point.
    std::optional<Extent> run() {
        Outline outline{contour_of(sweep_.profiles.front())};
        for (std::size_t i = 1; i < sweep_.profiles.size(); ++i)
            outline.holes.push_back(contour_of(sweep_.profiles[i]));
        return sweep_.is_revolved ? revolved(outline, to_radians(value(sweep_.high)))
                                  : extruded(outline, value(sweep_.low), value(sweep_.high));
    }

private:
    double value(const Expression& expression) const {
        constexpr double largest = 1e7;  // millimetres, where a double's last digits reach the tolerance
        const double result = expression.evaluate(lookup_).value;
        if (!(std::abs(result) <= largest) || !(frame_.origin.norm() <= largest))
            throw Refusal(RefusalKind::bad_request, "a size or a place is beyond ten kilometres");
        return result;
    }

    Vec2 point_of(const Profile::Corner& corner) const { return {value(corner.x), hand_ * value(corner.y)}; }

    /// Strokes without length are left out, as the corners of a box that is not rounded are.
    Contour contour_of(const Profile& profile) {
        Vec2 pen = point_of(profile.corners.back());
        Contour contour =
            profile.diameter ? Contour::circle(pen, value(*profile.diameter) / 2) : Contour(pen);
        for (const Profile::Corner& corner : profile.corners) {
            if (!profile.diameter) {
                if ((point_of(corner) - pen).norm() <= Tolerance::finest) continue;
                pen = point_of(corner);
                contour.arc_to(pen, hand_ * to_radians(value(corner.turn)));
            }
            middles_.emplace_back(contour.strokes().back().at(0.5), &corner.names);
        }
        return contour;
    }

    std::optional<Extent> extruded(const Outline& outline, double low, double high) {
        if (Tolerance().same(low, high)) return std::nullopt;
        if (high < low) throw Refusal(RefusalKind::bad_request, "its top is below its bottom");
        const auto [near, far] = low + high >= 0 ? std::pair(low, high) : std::pair(high, low);
        start(extrude(outline, far - near, raised(frame_, near), to_radians(value(sweep_.draft))));
        name_cap({frame_.axis().at(low), -frame_.z}, sweep_.cap_names[0]);
        name_cap({frame_.axis().at(high), frame_.z}, sweep_.cap_names[1]);
        std::vector<FaceId> walls = to_vector(extent_.solid.faces());
        std::erase_if(walls, [&](FaceId face) { return !extent_.names[face].empty(); });
        for (const auto& [middle, names] : middles_)
            name_wall(walls, frame_.world({middle.x(), middle.y(), near}), *names);
        return std::move(extent_);
    }

    std::optional<Extent> revolved(const Outline& outline, double angle) {
        Interval heights;
        for (const Stroke& stroke : outline.boundary.strokes())
            for (const double fraction : {0.0, 0.25, 0.5}) heights.extend(stroke.at(fraction).y());
        if (heights.length() <= Tolerance::finest) return std::nullopt;
        const bool is_whole = angle >= full_turn - Tolerance::angle;
        Solid solid = revolve(outline, angle, frame_);
        start(is_whole ? std::move(solid) : normalise(solid));
        for (const auto& [middle, names] : middles_)
            if (middle.x() > Tolerance::finest)
                name_wall(to_vector(extent_.solid.faces()),
                          frame_.axis().at(middle.y()) + middle.x() * frame_.radial(angle / 2), *names);
        if (!is_whole) {
            name_cap({frame_.origin, -frame_.y}, sweep_.cap_names[0]);
            name_cap({frame_.origin, frame_.z.cross(frame_.radial(angle))}, sweep_.cap_names[1]);
        }
        return std::move(extent_);
    }

    void start(Solid solid) {
        extent_.solid = std::move(solid);
        extent_.names.resize(extent_.solid.all<Face>().capacity());
    }

    void name_wall(std::vector<FaceId> faces, const Vec3& point, const std::vector<std::string>& names) {
        const Solid& solid = extent_.solid;
        std::erase_if(faces, [&](FaceId face) {
            return distance_to(solid.surface_of(face), point) > Tolerance::finest;
        });
        for (const FaceId face : faces)
            if (faces.size() == 1 || FaceQuery(solid, face).locate(point) != Location::outside)
                extent_.names[face].insert(extent_.names[face].end(), names.begin(), names.end());
    }

    void name_cap(const Axis& normal, const std::string& name) {
        const Solid& solid = extent_.solid;
        for (const FaceId face : solid.faces())
            if (std::holds_alternative<Plane>(solid.surface_of(face)) &&
                distance_to(solid.surface_of(face), normal.origin) <= Tolerance::finest &&
                Tolerance::same_direction(outward_normal(solid, face, normal.origin), normal.direction))
                extent_.names[face].push_back(name);
    }

    const Sweep& sweep_;
    Expression::Lookup lookup_;
    Frame frame_;
    double hand_ = 1;  ///< -1 where the feature's axes are left-handed.
    std::vector<std::pair<Vec2, const std::vector<std::string>*>> middles_;
    Extent extent_;
};

}  // namespace

Extent swept_extent(const Graph& graph, const std::string& id) {
    const Definition& definition = graph.definition(id);
    const Evaluator evaluator(graph);
    std::vector<Extent> parts;
    for (const Sweep& sweep : definition.shape->sweeps)
        if (std::optional<Extent> part = SweepBuilder(evaluator, id, sweep).run())
            parts.push_back(std::move(*part));
    if (parts.empty()) throw Refusal(RefusalKind::bad_request, "it has no volume");
    Extent extent = united(std::move(parts));
    extent.nature = *definition.type->nature;
    return extent;
}

Extent combined(std::vector<Extent> extents, const std::function<bool(const Owners&)>& is_chosen) {
    if (extents.size() == 1) return std::move(extents.front());
    CellularUnion cells;
    for (Extent& extent : extents) cells.add(std::move(extent.solid));
    Combination combination = cells.combine(is_chosen);
    Extent result{std::move(combination.solid), {}, extents.front().nature};
    result.names.resize(result.solid.all<Face>().capacity());
    for (const FaceId face : result.solid.faces()) {
        std::set<std::string> names;
        for (const OperandFace origin : combination.face_origins[face]) {
            const std::vector<std::string>& given = extents[origin.operand.index()].names[origin.face];
            names.insert(given.begin(), given.end());
        }
        result.names[face] = {names.begin(), names.end()};
    }
    return result;
}

}  // namespace unmill::design
