// Pockets, blind slots and steps, read from their outline.

#include "recognition/swept/footprint.h"

namespace unmill {
namespace {

/// The direction of the length of the smallest rectangle round the walls.
Vec2 long_direction(const Traces& walls, double margin) {
    constexpr std::size_t most_tried = 12;
    Traces longest = walls;
    std::ranges::stable_sort(longest, std::greater(), [&](const Trace& wall) {
        return std::pair(wall.is_line(), std::round(wall.length() / margin));
    });
    longest.resize(std::min(longest.size(), most_tried), walls.front());
    Vec2 best = Vec2::UnitX();
    double least = infinity;
    for (const Trace& wall : longest) {
        const double along = extent_of(walls, left_of(wall.normal)).length(),
                     across = extent_of(walls, wall.normal).length();
        if (along * across >= least * (1 - Tolerance::tangency)) continue;
        least = along * across;
        best = along >= across - margin ? left_of(wall.normal) : wall.normal;
    }
    return best;
}

/// Two parallel walls that face each other, with all the other walls between them.
std::optional<std::pair<Vec2, double>> slot_sides(const Traces& walls, double margin) {
    for (const Trace& wall : walls) {
        for (const double fraction : {0.0, 1.0}) {
            const Vec2 normal = wall.normal_at(fraction);
            const Interval across = extent_of(walls, normal);
            const auto bounds = [&](const Trace& other, double end, double way) {
                return std::ranges::any_of(std::array{0.0, 1.0}, [&](double at) {
                    return (other.normal_at(at) - way * normal).norm() <= Tolerance::tangency &&
                           std::abs(normal.dot(other.at(at)) - end) <= margin;
                });
            };
            if (bounds(wall, across.low, 1) && std::ranges::any_of(walls, [&](const Trace& other) {
                    return bounds(other, across.high, -1);
                }))
                return std::pair(normal, across.length());
        }
    }
    return std::nullopt;
}

double section_area(const Part& part, const Sweep& sweep, const Footprint& footprint, FeatureType type,
                    const Box2& box) {
    double area = 0;
    if (type == FeatureType::pocket && footprint.open_length == 0) {
        const Traces chain = in_order(footprint.walls);
        for (std::size_t i = 0; i < chain.size(); ++i)
            area += chain[i].swept_area() + cross(chain[i].end, chain[(i + 1) % chain.size()].start) / 2;
        for (const Trace& wall : footprint.islands) area += wall.swept_area();
        return std::abs(area);
    }
    if (footprint.convex) {
        Polygon section = rectangle(box);
        for (const Trace& wall : footprint.walls) {
            section = clipped(section, HalfPlane::beside(wall.start, wall.end));
            area += wall.radius * wall.radius * (wall.turn - std::sin(wall.turn)) / 2;
        }
        return area + area_of(section);
    }
    for (const FaceId floor : sweep.floors) area += part.area(floor);
    return area;
}

void add_radii(const Part& part, const Sweep& sweep, const Footprint& footprint, Feature& feature) {
    Parameters& sizes = feature.parameters;
    double tightest = infinity;
    for (const Traces* traces : {&footprint.walls, &footprint.islands})
        for (const Trace& wall : *traces)
            if (wall.turn > 0) tightest = std::min(tightest, wall.radius);
    const auto is_corner = [&](const Trace& wall) {
        return wall.turn > 0 && wall.radius == tightest && part.blend_radius(wall.face);
    };
    if (sizes.profile != Profile::obround && std::ranges::any_of(footprint.walls, is_corner))
        sizes.corner_radius = tightest;
    if (sizes.profile == Profile::round) sizes.radius = tightest;
    for (const FaceId blend : sweep.blends)
        if (!sizes.floor_radius && part.bend(blend) == Bend::concave)
            sizes.floor_radius = part.blend_radius(blend);
    for (const FaceId wall : sweep.walls)
        if (!sizes.draft && is_analytic(part.surface(wall)) && !runs_along(part, wall, sweep.up))
            sizes.draft = std::copysign(to_degrees(std::asin(lean_of(part, wall, sweep.up))),
                                        part.normal(wall).dot(sweep.up));

    Traces all = footprint.walls;
    append(all, footprint.islands);
    double widest = std::min(2 * tightest, narrowest_gap(all, part.margin()).value_or(infinity));
    if (sizes.profile == Profile::triangle && !sizes.corner_radius) {
        double area = 0;
        for (const Trace& wall : all) area += wall.swept_area();
        widest = 4 * area / length_of(all);
    }
    if (std::isfinite(widest)) feature.largest_cutter = widest;
}

/// In the coordinates of a frame at `middle`, with its x `along`.
Footprint centred(Footprint placed, const Vec2& middle, const Vec2& along) {
    for (Traces* traces : {&placed.walls, &placed.islands}) {
        const auto turned = [&](const Vec2& v) { return Vec2(v.dot(along), cross(along, v)); };
        for (Trace& trace : *traces)
            trace = {trace.face,
                     turned(trace.start - middle),
                     turned(trace.end - middle),
                     turned(trace.normal),
                     trace.turn,
                     turned(trace.centre - middle),
                     trace.radius,
                     trace.exact};
    }
    return placed;
}

/// The parameters that differ between pockets, slots and steps. A `straight` slot has two parallel sides.
void add_openings(const Sweep& sweep, const Footprint& footprint, bool straight, double margin,
                  Feature& feature) {
    Parameters& sizes = feature.parameters;
    if (feature.type == FeatureType::slot) {
        sizes.open_ends = footprint.convex ? (footprint.walls.size() == 2 && footprint.walls[0].is_line() &&
                                                      footprint.walls[1].is_line()
                                                  ? 2
                                                  : 1)
                                           : 2;
        if (const std::optional<double> gap =
                straight ? std::nullopt : narrowest_gap(footprint.walls, margin))
            sizes.width = gap;
        // A slot's profile is its section, which has upright sides.
        if (sizes.profile == Profile::obround || sizes.profile == Profile::round)
            sizes.corner_radius = feature.largest_cutter.value_or(0) / 2;
        sizes.radius.reset();
        sizes.profile = footprint.convex ? Profile::rectangle : Profile::general;
    } else if (feature.type == FeatureType::pocket) {
        sizes.through = sweep.floors.empty() && sweep.blends.empty();
        sizes.islands = sweep.island_count;
        if (footprint.open_sides > 0) sizes.open_sides = footprint.open_sides;
    } else if (sweep.island_count > 0) {
        sizes.islands = sweep.island_count;
    }
    if (feature.type == FeatureType::step && footprint.convex && footprint.walls.size() == 1 &&
        footprint.walls[0].is_line())
        sizes.profile = Profile::rectangle;
    if (feature.type != FeatureType::slot)
        for (const Trace& wall : in_order(footprint.walls))
            sizes.outline.push_back({wall.start, wall.end, to_degrees(wall.turn)});
}

}  // namespace

Feature describe_from_above(const Part& part, const Sweep& sweep) {
    const double margin = part.margin();
    const Footprint footprint = footprint_of(part, sweep);
    const bool floored = !sweep.floors.empty() || !sweep.blends.empty();
    Feature feature;
    feature.faces = sweep.faces();
    feature.type = type_of(footprint, floored, margin);
    Parameters& sizes = feature.parameters;
    sizes.profile = profile_of(footprint, margin);
    sizes.depth = sweep.up.dot(footprint.frame.origin) -
                  part.extent(sweep.floors.empty() ? feature.faces : sweep.floors, sweep.up).low;

    // Right through, it has a rim at each end.
    if (!floored)
        sizes.depth = sweep.up.dot(footprint.frame.origin) + entry_level(part, sweep.walls, -sweep.up);

    // A slot's length runs between its sides; what is open is bounded by the floor.
    const auto sides = feature.type == FeatureType::slot ? slot_sides(footprint.walls, margin) : std::nullopt;
    const Traces& shape = footprint.walls.empty() ? footprint.islands : footprint.walls;
    Vec2 along =
        sides ? left_of(sides->first) : (shape.empty() ? Vec2::UnitX() : long_direction(shape, margin));
    // What is cleared round a boss is as large as the floor, which lies along the part more likely than along
    // a wall.
    if (feature.type == FeatureType::step && !footprint.convex && part.is_aligned(sweep.up))
        along = Vec2::UnitX();
    const auto extent = [&](const Vec2& direction) {
        Interval range = extent_of(footprint.walls, direction);
        if (feature.type != FeatureType::step && !range.empty()) return range;
        const Vec3 world = footprint.frame.world_direction({direction.x(), direction.y(), 0});
        const Interval whole = part.extent(feature.faces, world);
        return Interval{whole.low - world.dot(footprint.frame.origin),
                        whole.high - world.dot(footprint.frame.origin)};
    };
    if (!sides && extent(along).length() < extent(left_of(along)).length() - margin) along = left_of(along);
    const Interval length = extent(along), width = extent(left_of(along));
    const Vec2 middle = length.middle() * along + width.middle() * left_of(along);
    feature.frame = Frame::from(footprint.frame.world({middle.x(), middle.y(), 0}), sweep.up,
                                footprint.frame.world_direction({along.x(), along.y(), 0}));
    sizes.length = length.length();
    sizes.width = width.length();

    const Footprint placed = centred(footprint, middle, along);
    const Vec2 half(length.length() / 2, width.length() / 2);
    const double depth = sizes.depth.value_or(0);
    feature.volume = section_area(part, sweep, placed, feature.type, {-half, half}) * depth;
    add_radii(part, sweep, placed, feature);
    if (const double radius = sizes.floor_radius.value_or(0); radius <= depth)
        feature.volume =
            std::max(0.0, feature.volume - (1 - pi / 4) * radius * radius *
                                               (length_of(placed.walls) + length_of(placed.islands)));

    add_openings(sweep, placed, sides.has_value(), margin, feature);
    feature.undercut = std::ranges::any_of(
        feature.faces, [&](FaceId face) { return part.normal(face).dot(sweep.up) < -Tolerance::tangency; });
    return feature;
}

}  // namespace unmill
