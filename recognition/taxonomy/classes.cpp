// In these data sets every feature is a sketch swept along the normal of a face, and is named after the
// cutter, whatever later cuts left of it. So a class follows from the walls that are left, and from the
// directions in which the cutter could have come out.

#include "recognition/taxonomy/classes.h"

namespace unmill {
namespace {

using Name = std::string_view;

/// A feature's surfaces and exits, in the coordinates of the stock.
struct Cut {
    struct Flat {
        Vec3 normal;
        double offset;
        FaceId face;
    };
    struct Round {
        Axis axis;
        double radius;
        bool concave;
    };

    std::vector<Flat> flats;
    std::vector<Round> rounds;
    std::vector<Vec3> exits;
    Vec3 half_size;
    double margin;
    bool whole;

    bool leaves_along(const Vec3& way) const {
        return std::ranges::any_of(exits,
                                   [&](const Vec3& exit) { return Tolerance::same_direction(exit, way); });
    }
    bool is_through(const Vec3& axis) const { return leaves_along(axis) && leaves_along(-axis); }
    long exits_across(const Vec3& axis) const {
        return std::ranges::count_if(exits,
                                     [&](const Vec3& exit) { return Tolerance::perpendicular(exit, axis); });
    }
    std::vector<Flat> walls_along(const Vec3& axis) const {
        std::vector<Flat> walls = flats;
        std::erase_if(walls, [&](const Flat& flat) { return !Tolerance::perpendicular(flat.normal, axis); });
        return walls;
    }
};

bool is_aligned(const Vec3& direction) {
    return direction.cwiseAbs().maxCoeff() >= 1 - Tolerance::angle * Tolerance::angle;
}

/// Nothing where the feature has a surface that no class has.
std::optional<Cut> cut_of(const Solid& solid, const Stock& stock, const Feature& feature) {
    const Frame& frame = stock.frame;
    Cut cut{{},
            {},
            {},
            stock.size / 2,
            Tolerance::angle * stock.size.norm() + solid.tolerance().length(),
            feature.reach.whole};
    std::vector<std::pair<SurfaceId, bool>> seen;
    for (const FaceId face : feature.faces) {
        const std::pair sheet(solid[face].surface, solid[face].reversed);
        if (std::ranges::find(seen, sheet) != seen.end()) continue;
        seen.push_back(sheet);
        if (const auto* plane = std::get_if<Plane>(&solid.surface_of(face))) {
            const Vec3 normal = (sheet.second ? -1 : 1) * frame.local_direction(plane->frame.z);
            cut.flats.push_back({normal, normal.dot(frame.local(plane->frame.origin)), face});
        } else if (const auto* cylinder = std::get_if<Cylinder>(&solid.surface_of(face))) {
            cut.rounds.push_back(
                {{frame.local(cylinder->frame.origin), frame.local_direction(cylinder->frame.z)},
                 cylinder->radius,
                 sheet.second});
        } else {
            return std::nullopt;
        }
    }
    for (const Vec3& exit : feature.reach.exits) cut.exits.push_back(frame.local_direction(exit));
    return cut;
}

/// How many corners of the stock's section lie in front of all the walls.
long corners_cut_off(const Cut& cut, const std::vector<Cut::Flat>& walls) {
    long count = 0;
    for (int corner = 0; corner < 8; ++corner) {
        const Vec3 point = Box(-cut.half_size, cut.half_size).corner(static_cast<Box::CornerType>(corner));
        count += std::ranges::all_of(
                     walls,
                     [&](const Cut::Flat& wall) { return wall.normal.dot(point) > wall.offset + cut.margin; })
                     ? 1
                     : 0;
    }
    return count / 2;
}

/// Whether the planes are sides of a box. One that is askew needs more than a floor and a wall to be told.
bool is_box(const Cut& cut) {
    int directions = 0;
    for (auto flat = cut.flats.begin(); flat != cut.flats.end(); ++flat) {
        const auto is_parallel = [&](const Cut::Flat& other) {
            return Tolerance::parallel(flat->normal, other.normal);
        };
        const auto is_square = [&](const Cut::Flat& other) {
            return is_parallel(other) || Tolerance::perpendicular(flat->normal, other.normal);
        };
        if (!std::all_of(cut.flats.begin(), flat, is_square)) return false;
        directions += std::none_of(cut.flats.begin(), flat, is_parallel) ? 1 : 0;
    }
    const auto askew =
        std::ranges::count_if(cut.flats, [](const Cut::Flat& flat) { return !is_aligned(flat.normal); });
    const bool is_vee =
        askew == 2 && cut.flats.size() == 2 && cut.whole && corners_cut_off(cut, cut.flats) == 0;
    if (is_vee) return false;
    if (askew == 0 || directions == 3 || cut.flats.size() > 3) return true;
    return directions == 2 &&
           (askew == std::ssize(cut.flats) || (cut.flats.size() == 3 && (askew == 1 || cut.whole)));
}

/// A box is known by the sides on which it is open.
Name box_class(const Cut& cut) {
    std::vector<Vec3> sides = cut.exits;
    std::erase_if(sides, [&](const Vec3& exit) {
        return std::ranges::any_of(cut.flats, [&](const Cut::Flat& flat) {
            return !Tolerance::parallel(exit, flat.normal) && !Tolerance::perpendicular(exit, flat.normal);
        });
    });
    const bool through = std::ranges::any_of(sides, [&](const Vec3& exit) { return cut.is_through(exit); });
    if (sides.size() <= 1) return "rectangular_pocket";
    if (sides.size() == 2) return through ? "rectangular_passage" : "rectangular_blind_slot";
    if (sides.size() == 3) return through ? "rectangular_through_slot" : "rectangular_blind_step";
    const bool facing = cut.flats.size() == 2 && cut.flats[0].normal.dot(cut.flats[1].normal) < 0 &&
                        Tolerance::parallel(cut.flats[0].normal, cut.flats[1].normal);
    return facing ? "rectangular_through_slot" : "rectangular_through_step";
}

/// The classes that open to a side: chamfers, steps and vee slots.
std::optional<Name> open_class(const Solid& solid, const Cut& cut, const std::vector<Cut::Flat>& walls,
                               const Vec3& axis) {
    const bool through = cut.is_through(axis);
    const auto floor = std::ranges::find_if(
        cut.flats, [&](const Cut::Flat& flat) { return Tolerance::parallel(flat.normal, axis); });
    if (walls.size() == 1 && cut.whole) {
        if (corners_cut_off(cut, walls) >= 2) return "slanted_through_step";
        return through ? "chamfer" : "triangular_blind_step";
    }
    if (cut.exits_across(axis) == 0) return std::nullopt;
    // A step that was sketched on another feature's face is open there, but not to the stock's sides.
    if (walls.size() == 1 && floor != cut.flats.end() && cut.exits_across(axis) > 2)
        return solid.halfedges_of(floor->face).size() == 3 ? "triangular_blind_step" : "slanted_through_step";
    if (walls.size() != 2) return std::nullopt;
    const double agreement = walls[0].normal.dot(walls[1].normal);
    const bool hexagonal = std::abs(std::abs(agreement) - 0.5) <= Tolerance::angle ||
                           Tolerance::parallel(walls[0].normal, walls[1].normal);
    const long corners = cut.whole ? corners_cut_off(cut, walls) : 0;
    if (corners == 2) return "2sides_through_step";
    if (hexagonal && !is_aligned((walls[0].normal + walls[1].normal).normalized())) return std::nullopt;
    if (through)
        return cut.whole && corners == 0 ? std::optional<Name>("triangular_through_slot") : std::nullopt;
    if (floor == cut.flats.end()) return std::nullopt;
    constexpr double obtuse = 0.5, near_square = 0.3;
    if (agreement > obtuse || is_aligned((walls[0].normal + walls[1].normal).normalized()))
        return "2sides_through_step";
    if (std::abs(agreement) < near_square && cut.exits_across(axis) > 1) return "slanted_through_step";
    return std::nullopt;
}

Name polygon_class(const Solid& solid, const Cut& cut, const Vec3& axis) {
    const std::vector<Cut::Flat> walls = cut.walls_along(axis);
    if (walls.empty() || walls.size() + 1 < cut.flats.size()) return unknown_class;
    if (const std::optional<Name> name = open_class(solid, cut, walls, axis)) return *name;
    const auto angle_to_first = [&](const Cut::Flat& wall) {
        return angle_between(wall.normal, walls.front().normal);
    };
    const auto is_step_of = [&](double step) {
        return std::ranges::all_of(walls, [&](const Cut::Flat& wall) {
            return std::abs(unwrapped(angle_to_first(wall), 0, step)) <= 10 * Tolerance::angle;
        });
    };
    // Walls at 120 degrees to each other are an equilateral triangle's.
    const bool hexagon =
        walls.size() > 3 || walls.size() == 1 || (is_step_of(pi / 3) && !is_step_of(2 * pi / 3));
    if (hexagon) return cut.is_through(axis) ? "6sides_passage" : "6sides_pocket";
    return cut.is_through(axis) ? "triangular_passage" : "triangular_pocket";
}

/// How many sides of the stock come within `reach` of the axis of a cylinder.
int sides_within(const Cut& cut, const Axis& axis, double reach) {
    int count = 0;
    for (int i = 0; i < 3; ++i)
        count += std::abs(axis.direction[i]) <= Tolerance::angle &&
                         std::abs(axis.origin[i]) + reach >= cut.half_size[i] - cut.margin
                     ? 1
                     : 0;
    return count;
}

Name round_class(const Cut& cut) {
    const Cut::Round& first = cut.rounds.front();
    const Vec3& axis = first.axis.direction;
    if (const auto convex = std::ranges::find(cut.rounds, false, &Cut::Round::concave);
        convex != cut.rounds.end())
        return sides_within(cut, convex->axis, convex->radius) > 0 ? "round" : "Oring";
    const std::vector<Cut::Flat> walls = cut.walls_along(axis);
    const int sides = sides_within(cut, first.axis, 0);
    if (cut.rounds.size() == 1 && walls.empty()) {
        if (cut.is_through(axis) && cut.exits_across(axis) + sides > 0) return "circular_through_slot";
        if (sides == 2 || cut.exits_across(axis) > 1) return "circular_blind_step";
    }
    // The flat between the two round corners of an h slot is its back, and faces its opening.
    const auto faces_an_exit = [&](const Cut::Flat& wall) { return cut.leaves_along(wall.normal); };
    if (sides > 0 || (walls.size() == 1 && faces_an_exit(walls.front()) && cut.rounds.size() == 2))
        return "h_circular_end_blind_slot";
    const bool has_flat_end = walls.size() == 3;
    return cut.rounds.size() == 1 && (cut.exits_across(axis) > 0 || has_flat_end)
               ? "v_circular_end_blind_slot"
               : "circular_end_pocket";
}

}  // namespace

Name class_of(const Solid& solid, const Stock& stock, const Feature& feature) {
    const Vec3 axis = stock.frame.local_direction(feature.reach.axis);
    const auto leaves_along = [&](double way) {
        return std::ranges::any_of(feature.reach.exits, [&](const Vec3& exit) {
            return Tolerance::same_direction(exit, way * feature.reach.axis);
        });
    };
    if (feature.type == FeatureType::hole)
        return leaves_along(1) && leaves_along(-1) ? "through_hole" : "blind_hole";
    if (feature.type == FeatureType::groove) return "Oring";
    if (feature.type == FeatureType::fillet) return "round";
    const std::optional<Cut> cut = cut_of(solid, stock, feature);
    // What is left of a wall may look like a chamfer, but hardly like one with equal legs.
    if (feature.type == FeatureType::chamfer &&
        (!cut || !cut->rounds.empty() ||
         (!feature.parameters.width && (cut->flats.size() != 2 || feature.reach.exits.empty()))))
        return "chamfer";
    if (!cut) return unknown_class;
    if (!cut->rounds.empty()) return round_class(*cut);
    return is_box(*cut) ? box_class(*cut) : polygon_class(solid, *cut, axis);
}

}  // namespace unmill
