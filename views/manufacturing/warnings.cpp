#include "views/manufacturing/warnings.h"

#include <fmt/core.h>

#include <map>

#include "views/manufacturing/cuts/manners.h"
#include "views/rank.h"

namespace unmill::planning {
namespace {

constexpr std::size_t thickness_samples = 4;

/// Where a bore comes nearest to the planes and the parallel bores around it, with its outward normal there.
std::vector<Axis> nearest_points(const Part& part, FaceId face, const Cylinder& bore, double within) {
    const Axis axis = bore.frame.axis();
    const Box& box = part.query()[face].box();
    std::vector<Axis> points;
    for (const FaceId other :
         part.query().faces_near(Box(box.min().array() - within, box.max().array() + within))) {
        Vec3 towards = Vec3::Zero();
        if (part.is_plane(other) && Tolerance::perpendicular(part.normal(other), axis.direction))
            towards = part.normal(other);
        if (const auto* round = part.as<Cylinder>(other);
            round != nullptr && Tolerance::parallel(round->frame.z, axis.direction))
            towards = (part.bend(other) == Bend::concave ? 1 : -1) * axis.radial(round->frame.origin);
        if (towards.norm() <= part.margin()) continue;
        const Interval own = part.extent(face, axis.direction), theirs = part.extent(other, axis.direction);
        const double height =
            Interval{std::max(own.low, theirs.low), std::min(own.high, theirs.high)}.middle();
        const Vec3 point =
            axis.at(height - axis.direction.dot(axis.origin)) + bore.radius * towards.normalized();
        if (part.query()[face].locate(point) == Location::inside)
            points.push_back({point, -towards.normalized()});
    }
    return points;
}

/// The least material between the face and one that looks the other way, where that is under `limit`.
double wall_behind(const Part& part, FaceId face, double limit) {
    constexpr double opposed =
        -0.96;  // The cosine between normals: a wedge of over 16° is an edge, not a wall.
    std::vector<Axis> points = part.query()[face].samples(thickness_samples);
    if (const auto* bore = part.as<Cylinder>(face); bore != nullptr && part.bend(face) == Bend::concave)
        std::ranges::copy(nearest_points(part, face, *bore, limit), std::back_inserter(points));
    double least = unlimited;
    for (const Axis& point : points) {
        const std::optional<Hit> hit =
            part.query().first_hit({point.origin, -point.direction}, {part.margin(), limit});
        if (hit && hit->normal.dot(point.direction) < opposed) least = std::min(least, hit->distance);
    }
    return least;
}

std::string message_for(WarningKind kind, double value, double limit) {
    switch (kind) {
        case WarningKind::sharp_corner:
            return value == 0 ? fmt::format(
                                    "sharp inner corners, which no mill can cut; the limit is R{:.4g}", limit)
                              : fmt::format("inner corners of R{:.4g}; the limit is R{:.4g}", value, limit);
        case WarningKind::deep_hole:
            return fmt::format("{:.3g} diameters deep; the limit is {:.4g}", value, limit);
        case WarningKind::deep_pocket:
            return fmt::format("{:.3g} times as deep as the widest cutter that fits; the limit is {:.4g}",
                               value, limit);
        case WarningKind::thin_wall:
            return fmt::format("a wall {:.3g} thick; the limit is {:.4g}", value, limit);
        case WarningKind::odd_drill:
            return fmt::format("no drill has Ø{:.5g}; the nearest is Ø{:.5g}", value, limit);
        case WarningKind::undercut:
            return fmt::format("an undercut of {:.4g}; the limit is {:.4g}", value, limit);
    }
    return {};
}

class Inspector {
public:
    Inspector(const Brief& brief, const ShopLimits& limits)
        : brief_(brief), part_(brief.part), limits_(limits) {}

    void inspect(std::size_t index, const Cut& cut, const Operation* operation) {
        feature_ = index;
        const Feature& feature = brief_.recognition.features[index];
        if (cut.portion == Portion::bore) inspect_bore(feature, cut);
        if (operation != nullptr && operation->direction &&
            (operation->kind == OperationKind::mill || operation->kind == OperationKind::contour))
            inspect_milling(feature, cut, *operation->direction);
        if (cut.undercut && is_above(cut.overhang, limits_.undercut))
            add(WarningKind::undercut, cut.overhang, limits_.undercut);
        if (cut.type != FeatureType::thread && cut.type != FeatureType::marking && !is_edge_finish(cut.type))
            inspect_walls(cut);
    }

    std::vector<ShopWarning> warnings() {
        std::vector<ShopWarning> all;
        for (auto& [key, warning] : warnings_) {
            std::vector<std::size_t>& features = warning.features;
            std::ranges::sort(features);
            features.erase(std::unique(features.begin(), features.end()), features.end());
            warning.message = message_for(warning.kind, warning.value, warning.limit);
            all.push_back(std::move(warning));
        }
        return all;
    }

private:
    static bool is_above(double value, double limit) { return rank_of(value) > rank_of(limit); }

    void add(WarningKind kind, double value, double limit) {
        warnings_.try_emplace({kind, rank_of(value)}, ShopWarning{kind, {}, value, limit, {}})
            .first->second.features.push_back(feature_);
    }

    void inspect_bore(const Feature& hole, const Cut& cut) {
        const double depth = hole.parameters.depth.value_or(0) / cut.diameter;
        if (is_above(depth, limits_.hole_depth)) add(WarningKind::deep_hole, depth, limits_.hole_depth);
        const auto is_straight = [&](FaceId face) { return part_.as<Cylinder>(face) != nullptr; };
        const std::optional<double> drill = brief_.rack.nearest_size(ToolType::drill, cut.diameter);
        if (drill && std::abs(*drill - cut.diameter) > size_slack &&
            std::ranges::any_of(cut.faces, is_straight))
            add(WarningKind::odd_drill, cut.diameter, *drill);
    }

    void inspect_milling(const Feature& feature, const Cut& cut, const Vec3& direction) {
        const double corner = tightest_corner(part_, cut, direction).value_or(unlimited);
        if (corner < unlimited && is_above(limits_.corner_radius, corner))
            add(WarningKind::sharp_corner, corner, limits_.corner_radius);
        if (cut.undercut || is_edge_finish(cut.type)) return;
        const double cutter =
            std::min(feature.largest_cutter.value_or(unlimited), corner > 0 ? 2 * corner : unlimited);
        const double depth = cutter > 0 ? part_.extent(cut.faces, direction).length() / cutter : 0;
        if (is_above(depth, limits_.pocket_depth)) add(WarningKind::deep_pocket, depth, limits_.pocket_depth);
    }

    void inspect_walls(const Cut& cut) {
        if (limits_.wall <= part_.margin()) return;
        double least = limits_.wall;
        for (const FaceId face : cut.faces)
            if (is_analytic(part_.surface(face)))
                least = std::min(least, wall_behind(part_, face, limits_.wall));
        if (is_above(limits_.wall, least)) add(WarningKind::thin_wall, least, limits_.wall);
    }

    const Brief& brief_;
    const Part& part_;
    const ShopLimits& limits_;
    std::size_t feature_ = 0;
    std::map<std::pair<WarningKind, std::int64_t>, ShopWarning> warnings_;
};

}  // namespace

std::vector<ShopWarning> warnings_about(const Brief& brief, const std::vector<Cut>& cuts,
                                        const std::vector<const Operation*>& operations,
                                        const ShopLimits& limits) {
    Inspector inspector(brief, limits);
    for (std::size_t i = 0; i < cuts.size(); ++i)
        if (const auto feature = cuts[i].feature) inspector.inspect(*feature, cuts[i], operations[i]);
    return inspector.warnings();
}

}  // namespace unmill::planning
