// Which faces make one hole.

#include "recognition/revolved/revolved.h"

namespace unmill {
namespace {

struct Bore {
    Faces faces;
    Bands bands;
    int cut = 0;  ///< Bores that one tool made share this.
};

Bore bore_of(const Part& part, const Axis& axis, Faces faces) {
    part.sort(faces);
    Bands bands = bands_of(part, faces, axis);
    return {std::move(faces), std::move(bands)};
}

/// The runs of faces that touch: walls, and the shoulders and bottoms inside them.
std::vector<Bore> bores_of(const Part& part, const Axis& axis, const Faces& inward) {
    Faces faces = inward;
    append(faces, shoulders_of(part, axis, inward));
    const auto touches = [&](FaceId face, const Link& link) {
        if (is_inner_corner(part, face, link) || (!part.is_plane(face) && !part.is_plane(link.face)))
            return true;
        // A wall goes on below a shoulder only from the shoulder's inner edge.
        const FaceId wall = part.is_plane(face) ? link.face : face,
                     plane = part.is_plane(face) ? face : link.face;
        return !part.is_plane(wall) &&
               band_of(part, wall, axis).radii.low < band_of(part, plane, axis).radii.high - part.margin();
    };
    std::vector<Bore> bores;
    for (Faces& group : connected_groups(part, faces, touches))
        bores.push_back(bore_of(part, axis, std::move(group)));
    std::ranges::stable_sort(bores, {}, [](const Bore& bore) { return height_of(bore.bands).low; });
    return bores;
}

/// What is left of a wall is a hole's only if nothing stands inside it.
bool is_hollow(const Part& part, const Axis& axis, const Bore& bore) {
    if (std::ranges::none_of(bore.faces, [&](FaceId face) { return part.bend(face) == Bend::concave; }))
        return false;
    for (const Band& band : bore.bands)
        if (band.radial != 0 && opening_of(part, std::span(&band.face, 1)) <= Tolerance::angle) return true;
    const Band& main = *std::ranges::min_element(
        bore.bands, {}, [&](const Band& band) { return band.radial == 0 ? ~0U : part.rank(band.face); });
    return is_bore_clear(part, axis, main.radii.low, main.height);
}

/// Whether the two lie on one surface, with nothing but air between them.
bool is_one_cut(const Part& part, const Axis& axis, const Bore& lower, const Bore& upper) {
    for (const Band& a : lower.bands) {
        for (const Band& b : upper.bands) {
            if (a.radial == 0 || part.sheet(a.face) != part.sheet(b.face)) continue;
            const Interval gap{std::min(a.height.high, b.height.high), std::max(a.height.low, b.height.low)};
            if (gap.length() <= part.margin()) return true;
            if (is_bore_clear(part, axis, std::min(a.radii.low, b.radii.low),
                              {gap.low - 2 * part.margin(), gap.high + 2 * part.margin()}))
                return true;
        }
    }
    return false;
}

bool is_hole_wall(const Part& part, FaceId face) {
    return part.bend(face) == Bend::concave && axis_of(part.surface(face)).has_value() &&
           std::ranges::none_of(part.links(face), [&](const Link& link) {
               return link.convexity == EdgeConvexity::smooth && part.direction_of(link);
           });
}

/// Whether the two overlap along the axis, or the same crossing hole ends both.
bool is_one_hole(const Part& part, const Bore& lower, const Bore& upper) {
    if (height_of(lower.bands).overlap(height_of(upper.bands)) > part.margin()) return true;
    boost::container::flat_set<std::uint32_t> crossing;
    for (const FaceId face : lower.faces)
        for (const Link& link : part.links(face))
            if (!has(lower.faces, link.face) && is_hole_wall(part, link.face))
                crossing.insert(part.sheet(link.face));
    return std::ranges::any_of(upper.faces, [&](FaceId face) {
        return std::ranges::any_of(
            part.links(face), [&](const Link& link) { return crossing.contains(part.sheet(link.face)); });
    });
}

/// The bottom of a hole whose wall another feature has cut away from it.
std::optional<FaceId> lost_bottom(const Part& part, const Axis& axis, const Bore& bore, int way) {
    const Band& end = way > 0 ? bore.bands.back() : bore.bands.front();
    if (part.as<Cylinder>(end.face) == nullptr) return std::nullopt;
    const double from = way > 0 ? end.height.high : end.height.low, radius = end.radii.low;
    const Frame frame = Frame::from(axis.at(from), way * axis.direction);
    if (std::ranges::all_of(part.links(end.face), [&](const Link& link) {
            return part.is_stock(link.face) || is_about(part, link.face, axis);
        }))
        return std::nullopt;
    Box reach(frame.origin);
    reach.extend(frame.axis().at(part.stock().size.norm()));
    reach = Box(reach.min().array() - radius, reach.max().array() + radius);
    for (const FaceId face : part.query().faces_near(reach)) {
        if (!part.is_plane(face) || !Tolerance::same_direction(part.normal(face), -frame.z)) continue;
        const double distance = frame.axis().height_of(part.sample(face).origin);
        const auto is_inside = [&](const Vec3& point) {
            return axis.distance_to(point) <= radius + part.margin();
        };
        const auto is_rim = [](const Link& link) { return link.convexity == EdgeConvexity::convex; };
        if (distance > 0 && std::ranges::all_of(part.points(face), is_inside) &&
            std::ranges::all_of(part.links(face), is_rim) &&
            is_bore_clear(part, frame.axis(), radius, {-2 * part.margin(), distance}))
            return face;
    }
    return std::nullopt;
}

/// Where a hole enters a curved face or a slope, the chamfer or round on its rim is not about its axis.
void add_rim_breaks(const Part& part, const Axis& axis, Feature& hole) {
    constexpr double widest = 1.5;  // times the radius of the rim
    for (std::size_t i = 0, count = hole.faces.size(); i < count; ++i) {
        const FaceId wall = hole.faces[i];
        for (const Link& link : part.links(wall)) {
            if (part.is_plane(wall) || is_analytic(part.surface(link.face)) || has(hole.faces, link.face) ||
                !part.is_outer_break(link.face))
                continue;
            const double limit = widest * band_of(part, wall, axis).radii.high;
            const auto is_near = [&](const Vec3& point) { return axis.distance_to(point) <= limit; };
            const bool follows_the_rim = part.length(edge_of(link.side)) > limit / 2 &&
                                         link.convexity != EdgeConvexity::concave && !part.direction_of(link);
            if (follows_the_rim && std::ranges::all_of(part.points(link.face), is_near))
                hole.faces.push_back(link.face);
        }
    }
}

/// Takes the grooves out of a bore: inner corners, between two stretches of it, with a wall on each side.
Features take_grooves(const Part& part, const Axis& axis, Bore& bore) {
    Features grooves;
    if (bore.faces.size() < 3) return grooves;
    const Interval whole = height_of(bore.bands);
    const auto joins = [&](FaceId face, const Link& link) { return is_inner_corner(part, face, link); };
    for (const Faces& core : connected_groups(part, Faces(bore.faces), joins)) {
        const Interval height = height_of(bands_of(part, core, axis));
        if (height.low <= whole.low + part.margin() || height.high >= whole.high - part.margin()) continue;
        if (std::optional<Feature> groove = radial_groove(part, axis, core)) {
            std::erase_if(bore.faces, [&](FaceId face) { return has(core, face); });
            grooves.push_back(std::move(*groove));
        }
    }
    return grooves;
}

}  // namespace

Features holes_on(const Part& part, const Axis& axis, const Faces& inward) {
    std::vector<Bore> holes;
    int cuts = 0;
    for (Bore& bore : bores_of(part, axis, inward)) {
        if (!is_hollow(part, axis, bore)) continue;
        const auto before = std::find_if(holes.rbegin(), holes.rend(), [&](const Bore& other) {
            return is_one_cut(part, axis, other, bore);
        });
        bore.cut = before != holes.rend() ? before->cut : ++cuts;
        if (before != holes.rend() && is_one_hole(part, *before, bore)) {
            append(bore.faces, std::move(before->faces));
            const int cut = bore.cut;
            *before = bore_of(part, axis, std::move(bore.faces));
            before->cut = cut;
        } else {
            holes.push_back(std::move(bore));
        }
    }

    Features features;
    for (Bore& hole : holes) {
        const auto in_cut = [&](const Bore& other) { return other.cut == hole.cut; };
        for (const int way : {-1, 1}) {
            const bool is_last = way < 0 ? &*std::ranges::find_if(holes, in_cut) == &hole
                                         : &*std::find_if(holes.rbegin(), holes.rend(), in_cut) == &hole;
            if (const std::optional<FaceId> bottom =
                    is_last ? lost_bottom(part, axis, hole, way) : std::nullopt)
                hole.faces.push_back(*bottom);
        }
        append(features, take_grooves(part, axis, hole));
        add_rim_breaks(part, axis, features.emplace_back(describe_hole(part, axis, hole.faces)));
        if (std::ranges::count_if(holes, in_cut) > 1)
            features.back().cut_group =
                static_cast<int>(std::ranges::find_if(holes, in_cut)->faces.front().index()) + 1;
    }
    return features;
}

}  // namespace unmill
