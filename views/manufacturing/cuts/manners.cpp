#include "views/manufacturing/cuts/manners.h"

#include "recognition/revolved/bands.h"

namespace unmill::planning {
namespace {

constexpr std::size_t samples_per_face = 4;

bool is_upright(const Part& part, FaceId face, const Vec3& direction) {
    if (const auto* cylinder = part.as<Cylinder>(face))
        return Tolerance::parallel(cylinder->frame.z, direction);
    const auto is_across = [&](const Axis& sample) {
        return std::abs(sample.direction.dot(direction)) <= Tolerance::tangency;
    };
    if (is_analytic(part.surface(face))) return part.is_plane(face) && is_across(part.sample(face));
    return std::ranges::all_of(part.query()[face].samples(samples_per_face), is_across);
}

bool is_level(const Part& part, FaceId face, const Vec3& direction) {
    return part.is_plane(face) && Tolerance::parallel(part.normal(face), direction);
}

/// The radius of a face that is hollow.
std::optional<double> inner_radius(const Part& part, FaceId face) {
    if (part.bend(face) != Bend::concave) return {};
    if (const auto* cylinder = part.as<Cylinder>(face)) return cylinder->radius;
    if (const auto* sphere = part.as<Sphere>(face)) return sphere->radius;
    if (const auto* torus = part.as<Torus>(face); torus != nullptr && part.solid()[face].reversed)
        return torus->minor_radius;
    return part.blend_radius(face);
}

/// How a cut's faces lie to the tool.
struct Lie {
    bool is_level = true, has_floor = false, has_slope = false;
    double tightest_blend = unlimited;  ///< Of those that the tool's end must make.
};

Lie lie_of(const Part& part, const Cut& cut, const Vec3& direction) {
    Lie lie;
    for (const FaceId face : cut.faces) {
        if (is_level(part, face, direction)) {
            lie.has_floor = true;
            continue;
        }
        lie.is_level = false;
        if (is_upright(part, face, direction)) continue;
        lie.has_slope = true;
        lie.tightest_blend = std::min(lie.tightest_blend, inner_radius(part, face).value_or(unlimited));
    }
    return lie;
}

OperationKind kind_of_milling(const Cut& cut, const Lie& lie) {
    switch (cut.type) {
        case FeatureType::face: return lie.is_level ? OperationKind::face : OperationKind::contour;
        case FeatureType::profile:
        case FeatureType::turned: return OperationKind::contour;
        case FeatureType::chamfer: return OperationKind::chamfer;
        default: return OperationKind::mill;
    }
}

/// The included angle of the one cone that touches all the faces, if there is one.
std::optional<double> cone_angle(const Part& part, const Cut& cut, const Vec3& direction) {
    Interval lean;
    for (const FaceId face : cut.faces) lean.extend(-part.normal(face).dot(direction));
    if (lean.length() > Tolerance::tangency) return {};
    return to_degrees(2 * std::asin(std::clamp(lean.middle(), 0.0, 1.0)));
}

Need need_of_undercut(const Feature& feature, const Cut& cut) {
    const Parameters& sizes = feature.parameters;
    Need need{.type = sizes.profile == Profile::dovetail ? ToolType::dovetail_cutter : ToolType::slot_cutter};
    need.least = 2 * cut.overhang;
    if (feature.type == FeatureType::slot && sizes.width) need.most = *sizes.width + 2 * cut.overhang;
    if (feature.type == FeatureType::groove && sizes.diameter) need.most = *sizes.diameter - 2 * cut.overhang;

    return need;
}

std::vector<Need> needs_of_shape(const Part& part, const Feature& feature, const Cut& cut,
                                 const Vec3& direction) {
    const Lie lie = lie_of(part, cut, direction);
    const double corner = tightest_corner(part, cut, direction).value_or(unlimited);
    const double widest =
        std::min(feature.largest_cutter.value_or(unlimited), corner > 0 ? 2 * corner : unlimited);
    std::vector<Need> needs;
    const auto add = [&](ToolType type, double most) -> Need& {
        return needs.emplace_back(Need{.kind = kind_of_milling(cut, lie), .type = type, .most = most});
    };
    if (lie.is_level && cut.type == FeatureType::face) add(ToolType::face_mill, unlimited);
    if (lie.has_slope) {
        if (const auto angle =
                cut.type == FeatureType::chamfer ? cone_angle(part, cut, direction) : std::nullopt)
            add(ToolType::chamfer_mill, unlimited).angle = angle;
        if (lie.has_floor) add(ToolType::bull_mill, widest).largest_corner = lie.tightest_blend;
        add(ToolType::ball_mill, std::min(widest, 2 * lie.tightest_blend));
        return needs;
    }
    // No cutter makes a sharp corner, but a narrower one leaves less in it.
    if (corner == 0) add(ToolType::end_mill, widest / 2);
    add(ToolType::end_mill, widest);
    return needs;
}

}  // namespace

bool is_internal(const Part& part, const Feature& feature) {
    if (feature.type == FeatureType::thread) return !feature.parameters.convex.value_or(true);
    return feature.type == FeatureType::groove &&
           std::ranges::all_of(
               feature.faces,
               [&](FaceId face) { return radial_sense(part, face, feature.frame.axis()) <= 0; }) &&
           feature.undercut;
}

std::vector<Need> needs_for_turning(const Part& part, const Feature& feature, const Cut& cut) {
    const Parameters& sizes = feature.parameters;
    switch (cut.type) {
        case FeatureType::groove:
            return {{.kind = OperationKind::groove,
                     .type = ToolType::grooving_tool,
                     .most = sizes.width.value_or(unlimited),
                     .reach = sizes.depth.value_or(0)}};
        case FeatureType::thread: return {{OperationKind::thread, ToolType::threading_tool}};
        case FeatureType::chamfer: return {{OperationKind::chamfer, ToolType::turning_tool}};
        default:
            return {{part.is_plane(cut.faces.front()) && cut.type == FeatureType::face ? OperationKind::face
                                                                                       : OperationKind::turn,
                     ToolType::turning_tool}};
    }
}

std::vector<Need> needs_for_milling(const Part& part, const Feature& feature, const Cut& cut,
                                    const Vec3& direction) {
    std::vector<Need> needs;
    if (cut.type == FeatureType::thread) {
        const Parameters& sizes = feature.parameters;
        const double minor = sizes.diameter.value_or(unlimited) - 2 * sizes.depth.value_or(0);
        needs.push_back({OperationKind::thread, ToolType::thread_mill, 0,
                         is_internal(part, feature) ? minor : unlimited});
    } else if (cut.type == FeatureType::marking) {
        needs.push_back({OperationKind::engrave, ToolType::engraver});
    } else if (cut.undercut) {
        needs.push_back(need_of_undercut(feature, cut));
    } else {
        needs = needs_of_shape(part, feature, cut, direction);
    }
    const double reach = part.extent(cut.faces, direction).length();
    for (Need& need : needs) need.reach = reach > part.margin() ? reach : 0;
    return needs;
}

std::optional<double> tightest_corner(const Part& part, const Cut& cut, const Vec3& direction) {
    constexpr double steep = std::numbers::sqrt2 / 2;  // The cosine of an edge that runs along the tool.
    double tightest = unlimited;
    for (const FaceId face : cut.faces) {
        if (const auto radius = inner_radius(part, face); radius && is_upright(part, face, direction))
            tightest = std::min(tightest, *radius);
        for (const Link& link : part.links(face))
            if (link.convexity == EdgeConvexity::concave &&
                std::abs(part.direction_of(link).value_or(Vec3::Zero()).dot(direction)) > steep)
                return 0;
    }
    return tightest < unlimited ? std::optional(tightest) : std::nullopt;
}

}  // namespace unmill::planning
