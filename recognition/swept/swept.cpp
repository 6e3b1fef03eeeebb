#include "brep/parallel.h"
#include "recognition/part/stock.h"
#include "recognition/revolved/revolved.h"
#include "recognition/swept/access.h"
#include "recognition/swept/cutter.h"
#include "recognition/swept/hints.h"
#include "recognition/swept/sweep.h"

namespace unmill {
namespace {

/// The axis along which a floor and its walls all run, if they are a channel with both ends open.
std::optional<Vec3> channel_axis(const Part& part, const Sweep& sweep, const Faces& faces) {
    const FaceId side = faces.back();
    const auto* cylinder = part.as<Cylinder>(side);
    if (cylinder == nullptr && (!part.is_plane(side) || Tolerance::parallel(part.normal(side), sweep.up)))
        return std::nullopt;
    const Vec3 axis =
        cylinder != nullptr ? cylinder->frame.z : sweep.up.cross(part.normal(side)).normalized();
    if (!std::ranges::all_of(faces, [&](FaceId face) { return runs_along(part, face, axis); }))
        return std::nullopt;
    return axis;
}

/// Whether walls go round their axis: a chain with two ends does not, however far it turns.
bool closes_round(const Part& part, const Sweep& sweep) {
    const Frame frame = Frame::from(part.stock().frame.origin, sweep.up);
    const bool convex = is_convex(part, sweep.walls);
    const Traces traces = traces_of(part, sweep.walls, frame, convex);
    if (traces.empty()) return true;
    Vec2 opening = Vec2::Zero();
    std::vector<Interval> normals;
    for (const Trace& trace : traces) {
        opening += trace.end - trace.start;
        normals.push_back({angle_of(trace.normal) - std::abs(trace.turn) / 2,
                           angle_of(trace.normal) + std::abs(trace.turn) / 2});
    }
    if (widest_gap(normals) > pi - Tolerance::tangency) return false;
    // What opens to the outside is a slot; a gap that leads into another feature is only a lost corner.
    const auto is_mouth = [&](const Link& link) {
        const std::optional<Vec3> direction = part.direction_of(link);
        return direction && std::abs(direction->dot(sweep.up)) > 0.9 &&
               link.convexity != EdgeConvexity::concave && part.is_stock(link.face);
    };
    if (convex)
        return std::ranges::none_of(
            sweep.walls, [&](FaceId wall) { return std::ranges::any_of(part.links(wall), is_mouth); });
    return opening.norm() <= static_cast<double>(traces.size()) * part.margin() +
                                 Tolerance::tangency * extent_of(traces, Vec2::UnitX()).length();
}

/// What other features left of a hole: less than half of its wall, round a bore that is clear and in the
/// stock.
std::optional<Feature> as_broken_hole(const Part& part, const Sweep& sweep) {
    const auto* cylinder = sweep.walls.empty() ? nullptr : part.as<Cylinder>(sweep.walls.front());
    if (cylinder == nullptr || part.bend(sweep.walls.front()) != Bend::concave ||
        count_sheets(part, sweep.walls) > 1 || !sweep.islands.empty())
        return std::nullopt;
    const Axis axis = cylinder->frame.axis();
    const Faces faces = sweep.faces();
    if (!std::ranges::all_of(faces, [&](FaceId face) { return is_about(part, face, axis); }))
        return std::nullopt;
    const Bands bands = bands_of(part, faces, axis);
    if (radii_of(bands).high > cylinder->radius + part.margin()) return std::nullopt;
    const Vec3 centre = axis.at(height_of(bands).middle());
    for (const Vec3& way : stock_directions(part, axis.direction))
        if (Tolerance::perpendicular(way, axis.direction) &&
            extent_of(part.stock(), way).high - way.dot(centre) < cylinder->radius - part.margin())
            return std::nullopt;
    if (!is_bore_clear(part, axis, cylinder->radius, height_of(bands))) return std::nullopt;
    return describe_hole(part, axis, faces);
}

/// Flat or round caps close the ends of a slot, and with both closed it is a pocket.
void close_ends(const Part& part, const Sweep& sweep, Feature& feature) {
    Parameters& sizes = feature.parameters;
    if (sweep.blends.empty()) return;
    sizes.length = part.extent(feature.faces, sweep.up).length();
    if (feature.type != FeatureType::slot) return;
    const auto is_open = [&](int way) {
        return std::ranges::none_of(sweep.blends, [&](FaceId cap) {
            return way * part.normal(cap).dot(sweep.up) > Tolerance::tangency;
        });
    };
    sizes.open_ends = (is_open(1) ? 1 : 0) + (is_open(-1) ? 1 : 0);
    if (sizes.open_ends != 0) return;
    feature.type = FeatureType::pocket;
    sizes.open_ends.reset();
    sizes.through = false;
    sizes.profile = Profile::general;
    if (sizes.length >= sizes.width) return;
    std::swap(sizes.length, sizes.width);
    feature.largest_cutter = sizes.width;
    feature.frame = Frame::from(feature.frame.origin, feature.frame.z, feature.frame.y);
}

/// A long, even bevel that ends at a floor.
std::optional<Bevel> as_stopped_chamfer(const Part& part, const Sweep& sweep) {
    constexpr double least_length = 4;  // in legs
    if (sweep.floors.empty() || sweep.walls.size() != 1 || sweep.faces().size() != 2) return std::nullopt;
    const std::optional<Bevel>& bevel = part.bevel(sweep.walls.front());
    const bool is_long =
        bevel && bevel->even && part.extent(sweep.walls, sweep.up).length() > least_length * bevel->long_leg;
    return is_long ? bevel : std::nullopt;
}

/// A round or an even chamfer on an outer edge is no wall, unless it is the corner of an island, or has a
/// floor to itself.
bool is_on_a_rim(const Part& part, FaceId face) {
    const std::optional<Bevel>& bevel = part.bevel(face);
    if (!part.is_outer_break(face) || (bevel && !bevel->even)) return false;
    const std::span<const Link> links = part.links(face);
    return std::ranges::none_of(links, [&](const Link& foot) {
        if (foot.convexity == EdgeConvexity::smooth && !part.is_plane(foot.face))
            return part.is_inner_break(foot.face) && is_inner_corner(part, face, foot);  // over a fillet
        if (foot.convexity == EdgeConvexity::convex || !part.is_plane(foot.face) ||
            !is_upright(part, face, part.normal(foot.face)))
            return false;
        const auto stands_on_it = [&](const Link& other) {
            return other.face == foot.face && other.convexity != EdgeConvexity::convex;
        };
        const auto stands_beside = [&](const Link& side) {
            return side.convexity != EdgeConvexity::concave &&
                   std::ranges::any_of(part.links(side.face), stands_on_it);
        };
        const auto has_other_wall = [&](const Link& link) {
            return link.convexity != EdgeConvexity::convex && part.sheet(link.face) != part.sheet(face);
        };
        return std::ranges::count_if(links, stands_beside) >= 2 ||
               (bevel && std::ranges::none_of(part.links(foot.face), has_other_wall));
    });
}

/// A plain prism is read without the chamfers in its corners. A pocket then takes them in again.
std::optional<Feature> with_corner_chamfers(const Part& part, const Faces& hint) {
    Faces plain, chamfers;
    for (const FaceId face : hint)
        (part.is_inner_break(face) && part.bevel(face) ? chamfers : plain).push_back(face);
    if (chamfers.empty() || count_sheets(part, plain) < 2 || !is_convex(part, plain) ||
        !cutter_of(part, plain))
        return std::nullopt;
    std::vector<Sweep> sweeps = sweeps_in(part, plain);
    if (sweeps.size() != 1) return std::nullopt;
    Sweep& sweep = sweeps.front();
    Features apart{describe(part, sweep)};
    if (apart.front().type != FeatureType::pocket) return std::move(apart.front());
    for (const FaceId chamfer : chamfers)
        (runs_along(part, chamfer, sweep.up) ? sweep.walls : sweep.blends).push_back(chamfer);
    Feature pocket = describe(part, sweep);
    append(apart, find_chamfers(part, chamfers));
    pocket.alternatives.push_back(std::move(apart));
    return pocket;
}

/// A slot, step or through pocket that another feature cuts right across could as well be two.
void add_parts_as_alternative(const Part& part, const Sweep& sweep, Feature& feature) {
    if (feature.type != FeatureType::slot && feature.type != FeatureType::step &&
        feature.parameters.through != true)
        return;
    const std::vector<Faces> parts =
        connected_groups(part, feature.faces, [](FaceId, const Link&) { return true; });
    const std::size_t sheets = count_sheets(part, feature.faces);
    if (parts.size() < 2 || std::ranges::any_of(parts, [&](const Faces& faces) {
            return count_sheets(part, faces) + 1 < std::max<std::size_t>(sheets, 3);
        }))
        return;
    Features apart;
    for (const Faces& faces : parts) {
        Sweep piece = sweep;
        for (Faces* role : {&piece.floors, &piece.walls, &piece.islands, &piece.blends})
            std::erase_if(*role, [&](FaceId face) { return !has(faces, face); });
        if (piece.walls.empty()) return;
        apart.push_back(describe(part, piece));
    }
    feature.alternatives.push_back(std::move(apart));
}

Features features_in(const Part& part, const Faces& hint) {
    if (std::optional<Feature> feature = with_corner_chamfers(part, hint)) return {std::move(*feature)};
    Features features;
    for (const Sweep& sweep : sweeps_in(part, hint)) {
        const std::vector<Sweep> slots = crossing_slots(part, sweep);
        if (slots.empty())
            add_parts_as_alternative(part, sweep, features.emplace_back(describe(part, sweep)));
        for (const Sweep& slot : slots) features.push_back(describe(part, slot));
        if (!slots.empty())
            features[features.size() - slots.size()].alternatives.push_back({describe(part, sweep)});
    }
    return features;
}

}  // namespace

Feature describe(const Part& part, const Sweep& sweep) {
    if (std::optional<Feature> hole = as_broken_hole(part, sweep)) return std::move(*hole);
    const Faces faces = sweep.faces();
    Feature feature;
    Vec3 axis = sweep.up;
    if (const std::optional<Vec3> channel =
            sweep.floors.empty() ? std::nullopt : channel_axis(part, sweep, faces)) {
        axis = *channel;
        feature = describe_end_on(part, faces, axis, sweep.up);
    } else if (sweep.floors.empty() && !closes_round(part, sweep)) {
        feature = describe_end_on(part, sweep.walls, axis, std::nullopt);
        feature.faces = faces;
        close_ends(part, sweep, feature);
    } else {
        feature = describe_from_above(part, sweep);
    }
    if (const std::optional<Bevel> stopped = as_stopped_chamfer(part, sweep)) {
        feature.type = FeatureType::chamfer;
        feature.parameters = {};
        feature.parameters.size = stopped->long_leg;
        feature.parameters.angle = to_degrees(stopped->angle);
    }
    feature.reach = reach_of(part, faces);
    if (feature.reach.exits.empty()) feature.reach.axis = axis;
    add_access(part, feature, axis);
    return feature;
}

Features find_swept(const Part& part, const Faces& left) {
    Faces loose;
    for (const FaceId face : left) {
        if (is_on_a_rim(part, face)) continue;
        loose.push_back(face);
        // The floor of a hole or a shoulder is shared with whatever else stands on it.
        for (const Link& link : part.links(face))
            if (link.convexity == EdgeConvexity::concave && part.is_plane(link.face) &&
                !part.is_stock(link.face) && !is_on_a_rim(part, link.face) &&
                is_upright(part, face, part.normal(link.face)))
                loose.push_back(link.face);
    }
    part.sort(loose);
    Features features;
    for (Features& found : map_in_parallel(hints_among(part, loose), ItemCost::ten_microseconds,
                                           [&](const Faces& hint) { return features_in(part, hint); }))
        append(features, std::move(found));
    loose = left;
    take_out(features, loose);
    return with_contours(part, std::move(features), loose);
}

}  // namespace unmill
