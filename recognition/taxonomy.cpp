// In these data sets every feature is a sketch swept along an axis of a block, and is named after the cutter,
// whatever later cuts left of it. So a class follows from the walls that are left, and from the directions in
// which the cutter could have come out.

#include "recognition/taxonomy.h"

#include <map>

#include "recognition/part/polygon.h"

namespace unmill {
namespace {

using Name = std::string_view;
constexpr Name unknown = "unknown";

/// A feature in the coordinates of the stock.
struct Cut {
    struct Wall {
        Vec3 normal;
        double offset;
    };
    struct Round {
        Vec3 centre, axis;
        double radius;
        bool concave;
    };

    std::vector<Wall> planes;
    std::vector<Round> rounds;
    std::array<bool, 6> exits{};  ///< Along -x, +x, -y and so on.
    Vec3 half_size;
    double margin;
    bool whole;

    bool is_through(int axis) const { return exits.at(2 * axis) && exits.at(2 * axis + 1); }
    bool is_open_across(int axis) const {
        for (int i = 0; i < 6; ++i)
            if (i / 2 != axis && exits.at(i)) return true;
        return false;
    }
};

std::optional<int> axis_along(const Vec3& direction) {
    int axis = 0;
    direction.cwiseAbs().maxCoeff(&axis);
    return Tolerance::parallel(direction, Vec3::Unit(axis)) ? std::optional(axis) : std::nullopt;
}

std::optional<Cut> cut_of(const Solid& solid, const Stock& stock, const Feature& feature) {
    Cut cut{{}, {}, {}, stock.size / 2, Tolerance::angle * stock.size.norm() + solid.tolerance().length(), feature.reach.whole};
    std::vector<std::pair<SurfaceId, bool>> seen;
    for (const FaceId face : feature.faces) {
        const std::pair sheet(solid[face].surface, solid[face].reversed);
        if (std::ranges::find(seen, sheet) != seen.end()) continue;
        seen.push_back(sheet);
        if (const auto* plane = std::get_if<Plane>(&solid.surface_of(face))) {
            const Vec3 normal = (sheet.second ? -1 : 1) * stock.frame.local_direction(plane->frame.z);
            cut.planes.push_back({normal, normal.dot(stock.frame.local(plane->frame.origin))});
        } else if (const auto* cylinder = std::get_if<Cylinder>(&solid.surface_of(face))) {
            cut.rounds.push_back({stock.frame.local(cylinder->frame.origin), stock.frame.local_direction(cylinder->frame.z), cylinder->radius, sheet.second});
        } else if (feature.type != FeatureType::hole) {
            return std::nullopt;
        }
    }
    for (const Vec3& exit : feature.reach.exits) {
        const Vec3 way = stock.frame.local_direction(exit);
        if (const std::optional<int> axis = axis_along(way)) cut.exits.at(2 * *axis + (way[*axis] > 0 ? 1 : 0)) = true;
    }
    return cut;
}

/// A box is known by the sides on which it is open.
Name box_class(const Cut& cut) {
    const auto open = std::ranges::count(cut.exits, true);
    const bool through = cut.is_through(0) || cut.is_through(1) || cut.is_through(2);
    if (open <= 1) return "rectangular_pocket";
    if (open == 2) return through ? "rectangular_passage" : "rectangular_blind_slot";
    if (open == 3) return through ? "rectangular_through_slot" : "rectangular_blind_step";
    const bool facing = cut.planes.size() == 2 && cut.planes[0].normal.dot(cut.planes[1].normal) < -0.5;
    return facing ? "rectangular_through_slot" : "rectangular_through_step";
}

/// How many corners of the stock's section lie in front of all the walls.
int corners_cut_off(const Cut& cut, const std::vector<Cut::Wall>& walls, int axis) {
    int count = 0;
    for (int corner = 0; corner < 4; ++corner) {
        Vec3 point = cut.half_size;
        point[axis] = 0;
        point[(axis + 1) % 3] *= corner % 2 == 0 ? 1 : -1;
        point[(axis + 2) % 3] *= corner / 2 == 0 ? 1 : -1;
        count += std::ranges::all_of(walls, [&](const Cut::Wall& wall) { return wall.normal.dot(point) > wall.offset + cut.margin; }) ? 1 : 0;
    }
    return count;
}

Name polygon_class(const Cut& cut, int axis) {
    std::vector<Cut::Wall> walls = cut.planes;
    std::erase_if(walls, [&](const Cut::Wall& wall) { return std::abs(wall.normal[axis]) > 0.5; });
    const bool through = cut.is_through(axis);
    const bool hexagonal = std::ranges::all_of(walls, [&](const Cut::Wall& wall) {
        return std::abs(unwrapped(angle_between(wall.normal, walls.front().normal), 0, pi / 3)) <= 10 * Tolerance::angle;
    });
    const auto are_neighbours = [&](const Cut::Wall& wall) {
  return std::ranges::any_of(walls, [&](const Cut::Wall& other) { return &wall != &other && std::abs(wall.normal.dot(other.normal) + 0.5) > 0.1; }); };
if (cut.whole && walls.size() == 1) {
        if (corners_cut_off(cut, walls, axis) >= 2) return "slanted_through_step";
        return through ? "chamfer" : "triangular_blind_step";
    }
    if (cut.whole && walls.size() == 2 && cut.is_open_across(axis)) {
        const int corners = corners_cut_off(cut, walls, axis);
        if (corners == 2) return "2sides_through_step";
        if (corners == 0 && through && !hexagonal) return "triangular_through_slot";
    }
    // Three walls at 120 degrees to each other are an equilateral triangle.
    const bool hexagon = walls.size() > 3 || (hexagonal && (walls.size() == 1 || std::ranges::any_of(walls, are_neighbours)));
    if (hexagon) return through ? "6sides_passage" : "6sides_pocket";
    return through ? "triangular_passage" : "triangular_pocket";
}

/// How many sides of the stock the axis of a cylinder lies on, or beyond.
int sides_under(const Cut& cut, const Cut::Round& round, int axis) {
    int count = 0;
    for (int i = 0; i < 3; ++i) count += i != axis && std::abs(round.centre[i]) >= cut.half_size[i] - cut.margin ? 1 : 0;
    return count;
}

Name round_class(const Cut& cut, FeatureType type, int axis) {
    if (type == FeatureType::groove) return "Oring";
    if (const auto convex = std::ranges::find(cut.rounds, false, &Cut::Round::concave); convex != cut.rounds.end()) {
        int touched = 0;
        for (int i = 0; i < 3; ++i) touched += i != axis && std::abs(std::abs(convex->centre[i]) + convex->radius - cut.half_size[i]) <= cut.margin ? 1 : 0;
        return touched > 0 ? "round" : "Oring";
    }
    if (type == FeatureType::hole) return cut.is_through(axis) ? "through_hole" : "blind_hole";
    const auto walls = std::ranges::count_if(cut.planes, [&](const Cut::Wall& wall) { return std::abs(wall.normal[axis]) < 0.5; });
    const int sides = sides_under(cut, cut.rounds.front(), axis);
    if (cut.rounds.size() == 1 && walls == 0) {
        if (sides == 2) return "circular_blind_step";
        if (sides == 1) return cut.is_through(axis) ? "circular_through_slot" : "h_circular_end_blind_slot";
    }
    if (sides > 0) return "h_circular_end_blind_slot";
    return cut.rounds.size() == 1 && cut.is_open_across(axis) ? "v_circular_end_blind_slot" : "circular_end_pocket";
}

Name class_of(const Solid& solid, const Stock& stock, const Feature& feature, Taxonomy taxonomy) {
    const std::optional<Cut> cut = cut_of(solid, stock, feature);
    if (!cut) return unknown;
    if (!cut->rounds.empty()) {
        const std::optional<int> axis = axis_along(cut->rounds.front().axis);
        return axis && taxonomy == Taxonomy::mfcad_plus_plus ? round_class(*cut, feature.type, *axis) : unknown;
    }
    const auto slanted = std::ranges::find_if(cut->planes, [](const Cut::Wall& wall) { return !axis_along(wall.normal); });
    if (slanted == cut->planes.end()) return cut->planes.empty() ? unknown : box_class(*cut);
    int axis = 0;
    return slanted->normal.cwiseAbs().minCoeff(&axis) <= Tolerance::angle ? polygon_class(*cut, axis) : unknown;
}

/// The features as single cuts: contours and T-slots in their pieces, and the bores of one drilling together.
std::vector<Feature> cuts_of(const Recognition& recognition) {
    std::vector<Feature> cuts;
    std::map<int, std::size_t> groups;
    for (const Feature& feature : recognition.features) {
        if (!feature.alternatives.empty() && feature.alternatives.front().size() > 1) {
            cuts.insert(cuts.end(), feature.alternatives.front().begin(), feature.alternatives.front().end());
            continue;
        }
        const auto [group, is_new] = groups.emplace(feature.cut_group, cuts.size());
        if (is_new || feature.cut_group == 0) {
            cuts.push_back(feature);
            continue;
        }
        Feature& whole = cuts[group->second];
        whole.faces.insert(whole.faces.end(), feature.faces.begin(), feature.faces.end());
        whole.reach.exits.insert(whole.reach.exits.end(), feature.reach.exits.begin(), feature.reach.exits.end());
    }
    return cuts;
}

}  // namespace

Labels labels_of(const Solid& solid, const Recognition& recognition, Taxonomy taxonomy) {
    Labels labels{SideArray<FaceId, Name>(solid.all<Face>().capacity()), {}};
    for (const Feature& cut : cuts_of(recognition)) {
        Instance instance{class_of(solid, recognition.stock, cut, taxonomy), cut.faces};
        std::erase_if(instance.faces, [&](FaceId face) { return !labels.faces[face].empty(); });
        std::ranges::sort(instance.faces);
        for (const FaceId face : instance.faces) labels.faces[face] = instance.name;
        if (!instance.faces.empty()) labels.instances.push_back(std::move(instance));
    }
    for (const FaceId face : recognition.stock_faces) labels.faces[face] = "stock";
    for (const FaceId face : recognition.unexplained) labels.faces[face] = unknown;
    return labels;
}

}  // namespace unmill
