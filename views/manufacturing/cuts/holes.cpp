#include "views/manufacturing/cuts/holes.h"

#include "recognition/revolved/bands.h"
#include "views/rank.h"

namespace unmill::planning {
namespace {

/// Faces of a hole that one tool leaves.
struct Section {
    Faces faces;
    Interval height, radii;
    std::optional<double> wall;  ///< The radius of its narrowest cylinder.
    bool is_flat = true, faces_up = false, faces_down = false;

    void add(const Part& part, const Band& band) {
        faces.push_back(band.face);
        height.extend(band.height);
        radii.extend(band.radii);
        if (part.as<Cylinder>(band.face) != nullptr) wall = std::min(wall.value_or(infinity), band.radii.low);
        is_flat = is_flat && band.radial == 0;
        faces_up = faces_up || band.faces_up;
        faces_down = faces_down || band.faces_down;
    }
};

/// Whether they are pieces of one surface, or a wall and the floor that another feature has parted from it.
bool belong_together(const Part& part, const Section& first, const Section& second) {
    if (first.wall && second.wall) {
        const bool is_parted = (first.faces_up && second.faces_down) || (first.faces_down && second.faces_up);
        return std::abs(*first.wall - *second.wall) <= part.margin() && !is_parted;
    }
    if (second.is_flat) return first.wall && *first.wall >= second.radii.high - part.margin();
    return std::ranges::any_of(first.faces,
                               [&](FaceId face) { return part.sheet(face) == part.sheet(second.faces[0]); });
}

/// The bore comes first.
std::vector<Section> sections_of(const Part& part, const Feature& hole) {
    const Axis axis = hole.frame.axis();
    Faces faces = hole.faces;
    part.sort(faces);
    std::vector<Section> pieces, sections;
    const auto joins = [&](FaceId face, const Link& link) { return is_inner_corner(part, face, link); };
    for (const Faces& group : connected_groups(part, faces, joins)) {
        pieces.emplace_back();
        for (const Band& band : bands_of(part, group, axis)) pieces.back().add(part, band);
    }
    std::ranges::stable_sort(pieces, {}, [](const Section& piece) {
        return std::tuple(!piece.wall, piece.is_flat, rank_of(piece.wall.value_or(piece.radii.low)));
    });
    for (Section& piece : pieces) {
        const auto whole = std::ranges::find_if(
            sections, [&](const Section& section) { return belong_together(part, section, piece); });
        if (whole == sections.end()) {
            sections.push_back(std::move(piece));
        } else {
            for (const Band& band : bands_of(part, piece.faces, axis)) whole->add(part, band);
        }
    }
    return sections;
}

bool can_point(const Feature& hole, const Vec3& direction) {
    const auto is_it = [&](const Vec3& way) { return Tolerance::same_direction(way, direction); };
    return std::ranges::any_of(hole.access, is_it) ||
           std::ranges::any_of(hole.reach.exits, is_it, std::negate());
}

/// From the end that the section opens towards; failing that from the other, as an undercut.
void add_access(const Feature& hole, const Section& section, const Section& bore, Cut& cut) {
    const bool is_far = section.faces_up != section.faces_down
                            ? section.faces_down
                            : cut.portion != Portion::bore && section.height.middle() < bore.height.middle();
    const Vec3 natural = is_far ? hole.frame.z : Vec3(-hole.frame.z);
    const bool is_plain = !section.faces_up && !section.faces_down && cut.portion == Portion::bore;
    const bool is_enclosed = section.faces_up && section.faces_down;
    if (can_point(hole, natural)) cut.access.push_back(natural);
    cut.undercut = is_enclosed || (cut.access.empty() && !is_plain);
    if ((is_plain || cut.undercut) && can_point(hole, -natural)) cut.access.emplace_back(-natural);
    if (cut.undercut) cut.overhang = section.radii.high - bore.wall.value_or(bore.radii.low);
}

template <class Kind>
const Kind* any_surface(const Part& part, const Faces& faces) {
    for (const FaceId face : faces)
        if (const auto* surface = part.as<Kind>(face)) return surface;
    return nullptr;
}

std::vector<Need> needs_of_rim(const Part& part, const Cut& cut, bool on_lathe) {
    std::vector<Need> needs;
    const Cone* cone = any_surface<Cone>(part, cut.faces);
    const OperationKind kind = cone != nullptr ? OperationKind::countersink : OperationKind::chamfer;
    if (cone != nullptr) {
        const double angle = to_degrees(2 * cone->half_angle);
        needs.push_back({.kind = kind, .type = ToolType::countersink, .least = cut.diameter, .angle = angle});
        if (!on_lathe)
            needs.push_back(
                {.kind = kind, .type = ToolType::chamfer_mill, .most = cut.diameter, .angle = angle});
    }
    needs.push_back(
        {.kind = kind, .type = on_lathe ? ToolType::boring_bar : ToolType::ball_mill, .most = cut.diameter});
    return needs;
}

/// The diameter that is clear on the way to a cut, by rays from the axis above it.
double room_above(const Part& part, const Feature& hole, const Cut& cut, const Vec3& direction) {
    constexpr int levels = 6, spokes = 16;
    const Frame frame = Frame::from(hole.frame.origin, -direction, hole.frame.x);
    const double mouth = part.extent(cut.faces, frame.z).high - frame.z.dot(frame.origin);
    double room = unlimited;
    for (int level = 0; level < levels; ++level) {
        const Vec3 hub = frame.axis().at(mouth + cut.diameter / 8 * (1 << level));
        for (int spoke = 0; spoke < spokes; ++spoke)
            if (const auto hit = part.query().first_hit({hub, frame.radial(full_turn * spoke / spokes)},
                                                        {0, 2 * cut.diameter}))
                room = std::min(room, 2 * hit->distance);
    }
    return room;
}

std::vector<Need> needs_of_stretch(const Part& part, const Cut& cut, bool on_lathe) {
    const bool is_bore = cut.portion == Portion::bore,
               is_straight = any_surface<Cylinder>(part, cut.faces) != nullptr;
    const bool is_flat = any_surface<Plane>(part, cut.faces) != nullptr;
    const bool is_round =
        any_surface<Sphere>(part, cut.faces) != nullptr || any_surface<Torus>(part, cut.faces) != nullptr;
    const OperationKind kind = is_bore ? OperationKind::bore : OperationKind::counterbore;
    std::vector<Need> needs;
    const auto plunged = [&](OperationKind as, ToolType type) {
        needs.push_back({as, type, cut.diameter, cut.diameter});
    };
    if (is_straight && !is_round) {
        if (!is_flat) plunged(OperationKind::drill, ToolType::drill);
        if (is_flat && !is_bore) plunged(kind, ToolType::counterbore);
        if (is_flat) plunged(is_bore ? OperationKind::drill : kind, ToolType::flat_drill);
    }
    if (!is_straight && !is_flat && any_surface<Cone>(part, cut.faces) != nullptr) {
        needs = needs_of_rim(part, cut, on_lathe);
        needs.resize(1);
    }
    const ToolType mill = is_straight && !is_round ? ToolType::end_mill : ToolType::ball_mill;
    needs.push_back({.kind = kind, .type = on_lathe ? ToolType::boring_bar : mill, .most = cut.diameter});
    return needs;
}

}  // namespace

std::vector<Cut> cuts_of_hole(const Part& part, const Feature& hole) {
    const std::vector<Section> sections = sections_of(part, hole);
    std::vector<Cut> cuts;
    for (const Section& section : sections) {
        Cut cut;
        cut.type = FeatureType::hole;
        cut.portion = cuts.empty() ? Portion::bore : section.wall ? Portion::wider_bore : Portion::rim;
        cut.faces = section.faces;
        std::ranges::sort(cut.faces);
        cut.diameter = 2 * section.wall.value_or(section.radii.high);
        add_access(hole, section, sections.front(), cut);
        cuts.push_back(std::move(cut));
    }
    return cuts;
}

std::vector<Need> needs_of_hole(const Part& part, const Feature& hole, const Cut& cut, const Vec3& direction,
                                bool on_lathe) {
    std::vector<Need> needs;
    if (cut.undercut) {
        needs.push_back({.kind = OperationKind::bore,
                         .type = on_lathe ? ToolType::boring_bar : ToolType::slot_cutter,
                         .least = on_lathe ? 0 : 2 * cut.overhang,
                         .most = cut.diameter - 2 * cut.overhang});
    } else {
        needs = cut.portion == Portion::rim ? needs_of_rim(part, cut, on_lathe)
                                            : needs_of_stretch(part, cut, on_lathe);
    }
    const double reach = part.extent(cut.faces, direction).high - part.extent(hole.faces, direction).low;
    for (Need& need : needs) {
        need.reach = reach;
        // Only a countersink is wider than what it cuts.
        if (need.type == ToolType::countersink) need.most = room_above(part, hole, cut, direction);
    }
    return needs;
}

}  // namespace unmill::planning
