#include "views/design/flush_bosses.h"

#include <map>
#include <set>

#include "brep/measure/mass.h"
#include "regions/extent.h"
#include "views/rank.h"

namespace unmill {
namespace {

/// The cavities whose floors lie in one plane.
struct Level {
    Frame frame;  ///< On the plane, with z out of the material.
    std::size_t cavities = 0;
    Faces floors;
    std::set<FaceId> walls;
    double floor_area = 0;
};

std::optional<Frame> plane_of(const Solid& solid, FaceId face) {
    const auto* plane = std::get_if<Plane>(&solid.surface_of(face));
    if (plane == nullptr) return {};
    return Frame::from(plane->frame.origin, solid[face].reversed ? Vec3(-plane->frame.z) : plane->frame.z);
}

Interval heights_of(const Solid& solid, FaceId face, const Frame& frame) {
    const Box box = outline_box(solid, std::array{face}, frame);
    return {box.min().z(), box.max().z()};
}

/// Orders planes by where they lie in the part, for the ties that sizes leave.
std::array<std::int64_t, 4> place_of(const Evidence& part, const Frame& plane) {
    const Frame& axes = part.recognition.stock.frame;
    const Vec3 normal = axes.local_direction(plane.z);
    return {rank_of(normal.z()), rank_of(normal.y()), rank_of(normal.x()),
            rank_of(plane.z.dot(plane.origin - axes.origin))};
}

/// The plane with the most concave edge round it, and of two such the larger.
FaceId floor_of(const Evidence& part, const Faces& cavity) {
    FaceId floor;
    std::tuple<std::int64_t, std::int64_t, std::array<std::int64_t, 4>> best{};
    for (const FaceId face : cavity) {
        const std::optional<Frame> plane = plane_of(part.solid, face);
        if (!plane) continue;
        double length = 0;
        for (const HalfedgeId side : part.solid.halfedges_of(face))
            if (part.relief.joints[edge_of(side)] == Joint::concave && !is_foot(part, edge_of(side)))
                length += rough_length(part.solid, edge_of(side));
        if (rank_of(length) < std::get<0>(best)) continue;
        const auto merit =
            std::tuple(rank_of(length), rank_of(area_of(part.solid, face)), place_of(part, *plane));
        if (merit <= best) continue;
        best = merit;
        floor = face;
    }
    return floor;
}

/// The largest first.
std::vector<Level> levels_of(const Evidence& part, const std::vector<Faces>& cavities) {
    const Solid& solid = part.solid;
    const auto key_of = [&](FaceId face) { return std::pair(solid[face].surface, solid[face].reversed); };
    std::map<std::pair<SurfaceId, bool>, Level> by_plane;
    for (const Faces& cavity : cavities) {
        const FaceId floor = floor_of(part, cavity);
        const std::optional<Frame> plane = floor ? plane_of(solid, floor) : std::nullopt;
        const auto sinks = [&](FaceId face) {
            return solid.tolerance().less(heights_of(solid, face, *plane).low, 0);
        };
        if (!plane || std::ranges::any_of(cavity, sinks)) continue;
        Level& level = by_plane[key_of(floor)];
        level.frame = *plane;
        ++level.cavities;
        for (const FaceId face : cavity) {
            if (key_of(face) == key_of(floor)) {
                level.floors.push_back(face);
                level.floor_area += area_of(solid, face);
            } else {
                level.walls.insert(face);
            }
        }
    }
    std::vector<Level> levels;
    levels.reserve(by_plane.size());
    for (auto& entry : by_plane) levels.push_back(std::move(entry.second));
    std::ranges::sort(levels, std::ranges::greater(), [&](const Level& level) {
        return std::pair(rank_of(level.floor_area), place_of(part, level.frame));
    });
    return levels;
}

/// Grows each wall over the free faces that stand wholly above the level. A face that reaches below it is a
/// side that the boss shares with its ground.
std::vector<Faces> bosses_on(const Evidence& part, const Level& level, const SideArray<FaceId, bool>& free) {
    const Solid& solid = part.solid;
    const auto stands_above = [&](FaceId face) {
        const Interval heights = heights_of(solid, face, level.frame);
        return !solid.tolerance().less(heights.low, 0) && solid.tolerance().less(0, heights.high);
    };
    std::vector<Faces> bosses;
    std::set<FaceId> seen;
    for (const FaceId wall : level.walls) {
        if (!seen.insert(wall).second) continue;
        Faces boss{wall};
        for (std::size_t i = 0; i < boss.size(); ++i) {
            for (const HalfedgeId side : solid.halfedges_of(boss[i])) {
                const FaceId next = solid.face_across(side);
                if (is_foot(part, edge_of(side)) || !seen.insert(next).second) continue;
                if (level.walls.contains(next) || (free[next] && stands_above(next))) boss.push_back(next);
            }
        }
        bosses.push_back(std::move(boss));
    }
    return bosses;
}

bool are_simpler(const Solid& solid, const std::vector<Faces>& bosses, const Level& level) {
    if (bosses.size() > level.cavities) return false;
    double covered = 0;
    for (const Faces& boss : bosses) {
        double top = 0;
        for (const FaceId face : boss) {
            const std::optional<Frame> plane = plane_of(solid, face);
            if (plane && Tolerance::same_direction(plane->z, level.frame.z)) top += area_of(solid, face);
        }
        if (top == 0) return false;
        covered += top;
    }
    return bosses.size() < level.cavities || rank_of(covered) < rank_of(level.floor_area);
}

}  // namespace

bool is_foot(const Evidence& part, EdgeId edge) {
    return part.relief.joints[edge] == Joint::concave && (part.relief.inner[part.solid[forward(edge)].loop] ||
                                                          part.relief.inner[part.solid[backward(edge)].loop]);
}

FlushBosses flush_bosses_of(const Evidence& part, const SideArray<FaceId, FaceRole>& roles,
                            const std::vector<Faces>& cavities) {
    SideArray<FaceId, bool> free(roles.size());
    for (const FaceId face : part.solid.faces()) free[face] = roles[face] == FaceRole::outside;
    FlushBosses found;
    for (const Level& level : levels_of(part, cavities)) {
        std::vector<Faces> bosses = bosses_on(part, level, free);
        if (!are_simpler(part.solid, bosses, level)) continue;
        for (Faces& boss : bosses) {
            for (const FaceId face : boss) free[face] = false;
            found.bosses.push_back(std::move(boss));
        }
        found.grounds.insert(found.grounds.end(), level.floors.begin(), level.floors.end());
    }
    return found;
}

}  // namespace unmill
