// Pockets, blind slots and steps, read from their outline.

#include "recognition/swept/cutter.h"
#include "recognition/swept/sweep.h"

namespace unmill {
namespace {

struct Outline {
    Frame frame;  ///< At the level of the entry.
    Traces walls, islands;
    bool convex = false, breaks_out = false;
    double opening = 0;      ///< The widest angle in which no wall's normal points.
    double open_length = 0;  ///< Of the floor's edges over which a tool can come in from the side.
    int open_sides = 0;
};

double widest_opening(const Traces& walls) {
    std::vector<Interval> normals;
    for (const Trace& wall : walls)
        normals.push_back({angle_of(wall.normal) - std::abs(wall.turn) / 2,
                           angle_of(wall.normal) + std::abs(wall.turn) / 2});
    return widest_gap(std::move(normals));
}

/// Counts the stretches of the floor's border that have no wall and lead out of the outline.
void find_open_sides(const Part& part, const Sweep& sweep, Outline& outline) {
    const Faces members = sweep.faces();
    const FaceSet own(members.begin(), members.end());
    const Solid& solid = part.solid();
    for (const FaceId floor : sweep.floors) {
        const auto leads_out = [&](HalfedgeId side) {
            if (own.contains(solid.face_across(side))) return false;
            const Axis at = along(solid, side, 0.5);
            const std::optional<Hit> hit = part.query().first_hit(
                {at.origin + 2 * part.margin() * sweep.up, at.direction.cross(sweep.up).normalized()},
                {-part.margin(), infinity});
            return !hit;
        };
        for (const LoopId loop : solid.loops_of(floor)) {
            // A hole in the floor has no wall on it, and is not the border.
            const std::vector<HalfedgeId> sides = to_vector(solid.halfedges_of(loop));
            const bool has_wall = std::ranges::any_of(
                sides, [&](HalfedgeId side) { return own.contains(solid.face_across(side)); });
            if (!has_wall && (!sweep.walls.empty() || sides.size() == 1)) continue;
            std::vector<bool> open(sides.size());
            for (std::size_t i = 0; i < sides.size(); ++i) open[i] = leads_out(sides[i]);
            for (std::size_t i = 0; i < sides.size(); ++i) {
                if (!open[i]) continue;
                outline.open_length += part.length(edge_of(sides[i]));
                outline.open_sides += open[(i + 1) % sides.size()] ? 0 : 1;
            }
        }
    }
}

double length_of(const Traces& traces) {
    double length = 0;
    for (const Trace& trace : traces) length += trace.length();
    return length;
}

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

bool any_walls_face(const Traces& walls, double margin) {
    return std::ranges::any_of(walls, [&](const Trace& wall) {
        return wall.turn > pi / 2 + Tolerance::tangency ||
               std::ranges::any_of(walls,
                                   [&](const Trace& other) { return face_each_other(wall, other, margin); });
    });
}

FeatureType type_of(const Outline& outline, bool floored, double margin) {
    if (outline.walls.empty()) return FeatureType::step;
    if (outline.convex) {
        if (outline.opening < pi - Tolerance::tangency) return FeatureType::pocket;
        if (outline.opening < pi + Tolerance::tangency) return FeatureType::slot;
        return any_walls_face(outline.walls, margin) ? FeatureType::pocket : FeatureType::step;
    }
    if (outline.open_length == 0 && (outline.opening < pi - Tolerance::tangency || !floored))
        return FeatureType::pocket;
    if (!any_walls_face(outline.walls, margin) || outline.open_length > length_of(outline.walls) / 2)
        return FeatureType::step;
    // A channel that bends is a slot if it is far longer than it is wide, and about as wide as its openings.
    const double gap = narrowest_gap(outline.walls, margin).value_or(0);
    const bool channel = outline.islands.empty() && outline.open_sides >= 1 && outline.open_sides <= 2 &&
                         outline.open_length < 1.5 * gap * outline.open_sides;
    return channel && length_of(outline.walls) > 4 * gap && outline.open_sides == 2 ? FeatureType::slot
                                                                                    : FeatureType::pocket;
}

Profile profile_of(const Outline& outline, double margin) {
    if (!outline.convex || outline.breaks_out || outline.walls.empty()) return Profile::general;
    Traces lines = outline.walls;
    std::erase_if(lines, [](const Trace& wall) { return wall.is_arc(); });
    if (!std::ranges::all_of(lines, &Trace::exact)) return Profile::general;
    const bool rounded = lines.size() < outline.walls.size();
    // An arc is a corner only if it runs smoothly into a line or another arc of its size.
    const auto is_corner = [&](const Trace& arc) {
        return !arc.is_arc() || std::ranges::any_of(outline.walls, [&](const Trace& other) {
            return other.is_arc()
                       ? &other != &arc && std::abs(other.radius - arc.radius) <= margin &&
                             (other.centre - arc.centre).norm() > margin && lines.empty()
                       : std::abs(other.normal.dot(arc.centre - other.start) - arc.radius) <= margin;
        });
    };
    if (rounded && lines.empty() && outline.walls.size() == 1) return Profile::round;
    if (!std::ranges::all_of(outline.walls, is_corner)) return Profile::general;
    if (is_orthogonal(lines)) {
        const auto is_end = [&](const Trace& wall) {
            return !wall.is_arc() || lines.empty() ||
                   extent_of(outline.walls, lines.front().normal).length() <= 2 * wall.radius + margin;
        };
        const bool one_way = std::ranges::all_of(lines, [&](const Trace& line) {
            return std::abs(cross(line.normal, lines.front().normal)) <= Tolerance::angle;
        });
        return rounded && one_way && std::ranges::all_of(outline.walls, is_end) ? Profile::obround
                                                                                : Profile::rectangle;
    }
    if (regular_hexagon(lines, margin) &&
        (lines.size() > 3 || widest_opening(lines) > pi - Tolerance::tangency))
        return Profile::hexagon;
    return lines.size() == 3 && widest_opening(lines) < pi - Tolerance::tangency ? Profile::triangle
                                                                                 : Profile::general;
}

/// Carries straight walls on to their corners, where crossing features have cut those away. Walls that would
/// meet outside the stock are the sides of an opening.
void restore_corners(const Part& part, Outline& outline) {
    Traces& walls = outline.walls;
    const double margin = part.margin();
    const Box2 stock = beyond_stock(part, outline.frame);
    if (const auto hexagon = regular_hexagon(walls, margin); hexagon && walls.size() > 3) {
        const Trace first = walls.front();
        walls.assign(6, first);
        for (std::size_t i = 0; i < walls.size(); ++i) {
            walls[i].normal = Eigen::Rotation2Dd(static_cast<double>(i) * pi / 3) * first.normal;
            walls[i].start = walls[i].end = hexagon->first - hexagon->second / 2 * walls[i].normal;
        }
    }
    std::ranges::sort(walls, {}, [](const Trace& wall) { return angle_of(wall.normal); });
    for (std::size_t i = 0; i < walls.size(); ++i) {
        Trace& wall = walls[i];
        Trace& next = walls[(i + 1) % walls.size()];
        const double skew = cross(wall.normal, next.normal);
        if (!wall.is_line() || !next.is_line() || skew <= Tolerance::tangency) continue;
        const Vec2 corner = wall.end + left_of(wall.normal) * next.normal.dot(next.start - wall.end) / skew;
        if (stock.contains(corner)) {
            wall.end = next.start = corner;
        } else {
            outline.breaks_out = true;
        }
    }
}

double section_area(const Part& part, const Sweep& sweep, const Outline& outline, FeatureType type,
                    const Box2& box) {
    double area = 0;
    if (type == FeatureType::pocket && outline.open_length == 0) {
        const Traces chain = in_order(outline.walls);
        for (std::size_t i = 0; i < chain.size(); ++i)
            area += chain[i].swept_area() + cross(chain[i].end, chain[(i + 1) % chain.size()].start) / 2;
        for (const Trace& wall : outline.islands) area += wall.swept_area();
        return std::abs(area);
    }
    if (outline.convex) {
        Polygon section = rectangle(box);
        for (const Trace& wall : outline.walls) {
            section = clipped(section, HalfPlane::beside(wall.start, wall.end));
            area += wall.radius * wall.radius * (wall.turn - std::sin(wall.turn)) / 2;
        }
        return area + area_of(section);
    }
    for (const FaceId floor : sweep.floors) area += part.area(floor);
    return area;
}

void add_radii(const Part& part, const Sweep& sweep, const Outline& outline, Feature& feature) {
    Parameters& sizes = feature.parameters;
    double tightest = infinity;
    for (const Traces* traces : {&outline.walls, &outline.islands})
        for (const Trace& wall : *traces)
            if (wall.turn > 0) tightest = std::min(tightest, wall.radius);
    const auto is_corner = [&](const Trace& wall) {
        return wall.turn > 0 && wall.radius == tightest && part.blend_radius(wall.face);
    };
    if (sizes.profile != Profile::obround && std::ranges::any_of(outline.walls, is_corner))
        sizes.corner_radius = tightest;
    if (sizes.profile == Profile::round) sizes.radius = tightest;
    for (const FaceId blend : sweep.blends)
        if (!sizes.floor_radius && part.bend(blend) == Bend::concave)
            sizes.floor_radius = part.blend_radius(blend);
    for (const FaceId wall : sweep.walls)
        if (!sizes.draft && is_analytic(part.surface(wall)) && !runs_along(part, wall, sweep.up))
            sizes.draft = std::copysign(to_degrees(std::asin(lean_of(part, wall, sweep.up))),
                                        part.normal(wall).dot(sweep.up));

    Traces all = outline.walls;
    append(all, outline.islands);
    double widest = std::min(2 * tightest, narrowest_gap(all, part.margin()).value_or(infinity));
    if (sizes.profile == Profile::triangle && !sizes.corner_radius) {
        double area = 0;
        for (const Trace& wall : all) area += wall.swept_area();
        widest = 4 * area / length_of(all);
    }
    if (std::isfinite(widest)) feature.largest_cutter = widest;
}

Outline outline_of(const Part& part, const Sweep& sweep) {
    Faces standing = sweep.walls;
    append(standing, sweep.islands);
    const double top = entry_level(
        part, !sweep.walls.empty() ? sweep.walls : (standing.empty() ? sweep.blends : standing), sweep.up);
    const Vec3 centre = part.stock().frame.origin;
    Outline outline;
    outline.frame =
        Frame::from(centre + (top - sweep.up.dot(centre)) * sweep.up, sweep.up, axis_across(part, sweep.up));
    outline.convex = !sweep.walls.empty() && is_convex(part, sweep.walls);
    outline.walls = traces_of(part, sweep.walls, outline.frame, outline.convex);
    outline.islands = traces_of(part, sweep.islands, outline.frame, false);
    outline.opening = widest_opening(outline.walls);
    if (outline.convex && !outline.walls.empty()) restore_corners(part, outline);
    find_open_sides(part, sweep, outline);
    return outline;
}

}  // namespace

double entry_level(const Part& part, std::span<const FaceId> walls, const Vec3& up) {
    double own = -infinity, shared = -infinity;
    const double low = part.extent(walls, up).low;
    for (const FaceId wall : walls) {
        double top = part.extent(wall, up).high;
        bool is_shared = false;
        for (const Link& link : part.links(wall)) {
            const double facing = part.normal(link.face).dot(up);
            if (link.convexity == EdgeConvexity::concave) {
                // A wall that goes on above a higher floor is that feature's too, and says nothing of this
                // one.
                is_shared = is_shared || (part.is_plane(link.face) && facing > 1 - Tolerance::angle &&
                                          up.dot(part.sample(link.face).origin) > low + part.margin());
            } else if (facing > Tolerance::tangency && facing < 1 - Tolerance::angle &&
                       !part.is_stock(link.face) && !has(walls, link.face)) {
                const Interval rim = part.extent(link.face, up);
                if (std::abs(rim.low - top) <= part.margin() && part.is_outer_break(link.face))
                    top = rim.high;
            }
        }
        (is_shared ? shared : own) = std::max(is_shared ? shared : own, top);
    }
    return std::isfinite(own) ? own : shared;
}

Feature describe_from_above(const Part& part, const Sweep& sweep) {
    const double margin = part.margin();
    const Outline outline = outline_of(part, sweep);
    const bool floored = !sweep.floors.empty() || !sweep.blends.empty();
    Feature feature;
    feature.faces = sweep.faces();
    feature.type = type_of(outline, floored, margin);
    Parameters& sizes = feature.parameters;
    sizes.profile = profile_of(outline, margin);
    sizes.depth = sweep.up.dot(outline.frame.origin) -
                  part.extent(sweep.floors.empty() ? feature.faces : sweep.floors, sweep.up).low;

    // A slot's length runs between its sides; what is open is bounded by the floor.
    const auto sides = feature.type == FeatureType::slot ? slot_sides(outline.walls, margin) : std::nullopt;
    const Traces& shape = outline.walls.empty() ? outline.islands : outline.walls;
    Vec2 along =
        sides ? left_of(sides->first) : (shape.empty() ? Vec2::UnitX() : long_direction(shape, margin));
    // What is cleared round a boss is as large as the floor, which lies along the part more likely than along
    // a wall.
    if (feature.type == FeatureType::step && !outline.convex && part.is_aligned(sweep.up))
        along = Vec2::UnitX();
    const auto extent = [&](const Vec2& direction) {
        Interval range = extent_of(outline.walls, direction);
        if (feature.type != FeatureType::step && !range.empty()) return range;
        const Vec3 world = outline.frame.world_direction({direction.x(), direction.y(), 0});
        const Interval whole = part.extent(feature.faces, world);
        return Interval{whole.low - world.dot(outline.frame.origin),
                        whole.high - world.dot(outline.frame.origin)};
    };
    if (!sides && extent(along).length() < extent(left_of(along)).length() - margin) along = left_of(along);
    const Interval length = extent(along), width = extent(left_of(along));
    const Vec2 middle = length.middle() * along + width.middle() * left_of(along);
    feature.frame = Frame::from(outline.frame.world({middle.x(), middle.y(), 0}), sweep.up,
                                outline.frame.world_direction({along.x(), along.y(), 0}));
    sizes.length = length.length();
    sizes.width = width.length();

    Outline placed = outline;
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
    const Vec2 half(length.length() / 2, width.length() / 2);
    const double depth = sizes.depth.value_or(0);
    feature.volume = section_area(part, sweep, placed, feature.type, {-half, half}) * depth;
    add_radii(part, sweep, placed, feature);
    if (const double radius = sizes.floor_radius.value_or(0); radius <= depth)
        feature.volume =
            std::max(0.0, feature.volume - (1 - pi / 4) * radius * radius *
                                               (length_of(placed.walls) + length_of(placed.islands)));

    if (feature.type == FeatureType::slot) {
        sizes.open_ends =
            outline.convex
                ? (outline.walls.size() == 2 && outline.walls[0].is_line() && outline.walls[1].is_line() ? 2
                                                                                                         : 1)
                : 2;
        if (!sides) sizes.width = narrowest_gap(outline.walls, margin).value_or(width.length());
        // A slot's profile is its section, which has upright sides.
        if (sizes.profile == Profile::obround || sizes.profile == Profile::round)
            sizes.corner_radius = feature.largest_cutter.value_or(0) / 2;
        sizes.radius.reset();
        sizes.profile = outline.convex ? Profile::rectangle : Profile::general;
    } else if (feature.type == FeatureType::pocket) {
        sizes.through = !floored;
        sizes.islands = sweep.island_count;
        if (outline.open_sides > 0) sizes.open_sides = outline.open_sides;
    } else if (sweep.island_count > 0) {
        sizes.islands = sweep.island_count;
    }
    if (feature.type == FeatureType::step && outline.convex && outline.walls.size() == 1 &&
        outline.walls[0].is_line())
        sizes.profile = Profile::rectangle;
    if (feature.type != FeatureType::slot)
        for (const Trace& wall : in_order(placed.walls))
            sizes.outline.push_back({wall.start, wall.end, to_degrees(wall.turn)});
    feature.undercut = std::ranges::any_of(
        feature.faces, [&](FaceId face) { return part.normal(face).dot(sweep.up) < -Tolerance::tangency; });
    return feature;
}

}  // namespace unmill
