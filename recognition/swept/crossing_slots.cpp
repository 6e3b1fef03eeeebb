#include "recognition/swept/sweep.h"

namespace unmill {
namespace {

/// The strip between two parallel walls that face each other.
struct Corridor {
    const Trace* left;
    const Trace* right;

    Vec2 along() const { return left_of(left->normal); }
    double width() const { return left->normal.dot(right->start - left->start); }
    bool holds(const Vec2& point, double margin) const {
        return Interval{0, width()}.contains(left->normal.dot(point - left->start), margin);
    }
};

/// Each wall with the nearest that faces it, where that one's nearest is the first too.
std::vector<Corridor> corridors_of(const Traces& walls, double margin) {
    const auto opposite = [&](const Trace& wall) {
        const Trace* nearest = nullptr;
        for (const Trace& other : walls) {
            const Corridor pair{&wall, &other};
            if (!other.is_line() || (wall.normal + other.normal).norm() > Tolerance::angle ||
                pair.width() <= margin)
                continue;
            if (wall.extent(pair.along()).overlap(other.extent(pair.along())) <= margin) continue;
            if (nearest == nullptr || pair.width() < Corridor{&wall, nearest}.width()) nearest = &other;
        }
        return nearest;
    };
    std::vector<Corridor> corridors;
    for (const Trace& wall : walls) {
        const Trace* other = wall.is_line() ? opposite(wall) : nullptr;
        if (other == nullptr || other < &wall || opposite(*other) != &wall) continue;
        // The end walls of a slot face each other too, across far more than their own length.
        const Corridor corridor{&wall, other};
        if (corridor.width() < wall.length() - margin) corridors.push_back(corridor);
    }
    return corridors;
}

}  // namespace

std::vector<Sweep> crossing_slots(const Part& part, const Sweep& sweep) {
    if (sweep.floors.empty() || !sweep.blends.empty() || sweep.walls.size() + sweep.islands.size() < 4)
        return {};
    const auto is_open = [&](FaceId floor) {
        const auto has_wall = [&](LoopId loop) {
            return std::ranges::any_of(part.links(floor), [&](const Link& link) {
                return part.solid()[link.side].loop == loop && link.convexity == EdgeConvexity::concave;
            });
        };
        return std::ranges::any_of(part.links(floor), [&](const Link& link) {
            return link.convexity == EdgeConvexity::convex &&
                   (sweep.walls.empty() || has_wall(part.solid()[link.side].loop));
        });
    };
    if (std::ranges::none_of(sweep.floors, is_open)) return {};
    const double margin = part.margin();
    const Frame frame = Frame::from(part.sample(sweep.floors.front()).origin, sweep.up);
    Faces standing = sweep.walls;
    append(standing, sweep.islands);
    const Traces walls = traces_of(part, standing, frame, true);
    const std::vector<Corridor> corridors = corridors_of(walls, margin);
    if (corridors.size() < 2) return {};

    // Every wall is a side or the end of a slot, and the slots cover the floor.
    std::vector<Sweep> slots(corridors.size(), Sweep{sweep.up, {}, {}, {}, {}});
    for (const Trace& wall : walls) {
        auto home = std::ranges::find_if(corridors, [&](const Corridor& corridor) {
            return corridor.left == &wall || corridor.right == &wall;
        });
        if (home == corridors.end()) {
            home = std::ranges::find_if(corridors, [&](const Corridor& corridor) {
                const Interval across = wall.extent(corridor.left->normal);
                return wall.turn >= 0 && corridor.holds(wall.start, margin) &&
                       corridor.holds(wall.end, margin) && across.length() >= corridor.width() - margin;
            });
        }
        if (home == corridors.end()) return {};
        std::ranges::copy_if(
            standing, std::back_inserter(slots[static_cast<std::size_t>(home - corridors.begin())].walls),
            [&](FaceId face) { return part.sheet(face) == part.sheet(wall.face); });
    }
    for (const FaceId floor : sweep.floors) {
        for (const Axis& sample : part.query()[floor].samples(8)) {
            const auto covers = [&](const Corridor& corridor) {
                return corridor.holds(frame.local(sample.origin).head<2>(), margin);
            };
            if (std::ranges::none_of(corridors, covers)) return {};
        }
        for (Sweep& slot : slots) {
            const bool touches = std::ranges::any_of(
                part.links(floor), [&](const Link& link) { return has(slot.walls, link.face); });
            if (touches) slot.floors.push_back(floor);
        }
    }
    for (Sweep& slot : slots) {
        part.sort(slot.walls);
        // With both ends closed it is no slot, and the whole is better read as one pocket.
        if (slot.floors.empty() || count_sheets(part, slot.walls) > 3) return {};
    }
    const bool all_used = std::ranges::all_of(sweep.floors, [&](FaceId floor) {
        return std::ranges::any_of(slots, [&](const Sweep& slot) { return has(slot.floors, floor); });
    });
    return all_used ? slots : std::vector<Sweep>();
}

}  // namespace unmill
