#include "recognition/revolved/revolved.h"

#include <map>

#include "brep/parallel.h"

namespace unmill {
namespace {

/// Whether only other cuts end the face sideways. The walls of a pocket's corner meet their neighbours in
/// an inner corner or tangentially, or stand on a floor that goes on beyond them.
bool is_cut_short(const Part& part, FaceId face, const Axis& axis) {
    const Band band = band_of(part, face, axis);
    for (const Link& link : part.links(face)) {
        if (link.convexity == EdgeConvexity::convex) continue;
        if (!is_about(part, link.face, axis)) {
            // An outward face may rise from anything; only its tangent neighbours make it a blend.
            const std::optional<Vec3> direction = part.direction_of(link);
            if (band.radial < 0 || link.convexity == EdgeConvexity::smooth || direction) return false;
        } else if (band.radial < 0 && part.is_plane(link.face) && link.convexity == EdgeConvexity::concave) {
            const auto is_beyond = [&](const Vec3& point) {
                return axis.distance_to(point) > band.radii.high + part.margin();
            };
            if (std::ranges::any_of(part.points(link.face), is_beyond)) return false;
        }
    }
    return true;
}

/// The faces that are a whole ring, or what other features left of one.
Faces rings_of(const Part& part, const Spindle& spindle) {
    Faces rings;
    for (const FaceId face : spindle.faces)
        if (opening_of(part, std::span(&face, 1)) <= Tolerance::angle ||
            is_cut_short(part, face, spindle.axis))
            rings.push_back(face);
    return rings;
}

/// Of those, the ones whose surface is still there for more than half of the way round, and their neighbours.
Faces surrounding(const Part& part, const Faces& rings) {
    std::map<std::uint32_t, Faces> by_sheet;
    for (const FaceId face : rings) by_sheet[part.sheet(face)].push_back(face);
    Faces kept;
    for (Faces& group : connected_groups(part, rings, [](FaceId, const Link&) { return true; })) {
        const auto surrounds = [&](FaceId face) {
            return opening_of(part, by_sheet[part.sheet(face)]) < pi - Tolerance::tangency;
        };
        if (std::ranges::any_of(group, surrounds)) append(kept, std::move(group));
    }
    part.sort(kept);
    return kept;
}

Features features_on(const Part& part, const Spindle& spindle) {
    Faces rings = rings_of(part, spindle);
    if (rings.empty()) return {};
    Features features = face_grooves_on(part, spindle.axis, rings);
    for (const Feature& groove : features)
        std::erase_if(rings, [&](FaceId face) { return has(groove.faces, face); });

    Faces inward, outward;
    for (const FaceId face : rings)
        (radial_sense(part, face, spindle.axis) > 0 ? outward : inward).push_back(face);
    append(features, holes_on(part, spindle.axis, surrounding(part, inward)));
    append(features, turned_on(part, spindle.axis, surrounding(part, outward)));
    return features;
}

}  // namespace

Faces shoulders_of(const Part& part, const Axis& axis, const Faces& faces) {
    Faces shoulders;
    for (const FaceId face : faces)
        for (const Link& link : part.links(face))
            if (part.is_plane(link.face) && is_inner_corner(part, face, link) &&
                is_about(part, link.face, axis) && !part.is_stock(link.face))
                shoulders.push_back(link.face);
    part.sort(shoulders);
    return shoulders;
}

Features find_revolved(const Part& part, const Faces& left) {
    const std::vector<Spindle> spindles = spindles_of(part, left);
    std::vector<Features> found =
        map_in_parallel(spindles, ItemCost::ten_microseconds,
                        [&](const Spindle& spindle) { return features_on(part, spindle); });
    Features features;
    for (std::size_t i = 0; i < found.size(); ++i) {
        const auto is_hole = [](const Feature& feature) { return feature.type == FeatureType::hole; };
        if (std::ranges::count_if(found[i], is_hole) > 1)
            for (Feature& feature : found[i])
                feature.axis_group = is_hole(feature) ? static_cast<int>(i + 1) : 0;
        append(features, std::move(found[i]));
    }
    return features;
}

}  // namespace unmill
