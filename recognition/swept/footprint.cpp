#include "recognition/swept/footprint.h"

#include "recognition/swept/cutter.h"

namespace unmill {
namespace {

double widest_opening(const Traces& walls) {
    std::vector<Interval> normals;
    for (const Trace& wall : walls)
        normals.push_back({angle_of(wall.normal) - std::abs(wall.turn) / 2,
                           angle_of(wall.normal) + std::abs(wall.turn) / 2});
    return widest_gap(std::move(normals));
}

/// Counts the stretches of the floor's border that have no wall and lead out of the outline.
void find_open_sides(const Part& part, const Sweep& sweep, Footprint& footprint) {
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
                footprint.open_length += part.length(edge_of(sides[i]));
                footprint.open_sides += open[(i + 1) % sides.size()] ? 0 : 1;
            }
        }
    }
}

bool any_walls_face(const Traces& walls, double margin) {
    return std::ranges::any_of(walls, [&](const Trace& wall) {
        return wall.turn > pi / 2 + Tolerance::tangency ||
               std::ranges::any_of(walls,
                                   [&](const Trace& other) { return face_each_other(wall, other, margin); });
    });
}

/// Carries straight walls on to their corners, where crossing features have cut those away. Walls that would
/// meet outside the stock are the sides of an opening.
void restore_corners(const Part& part, Footprint& footprint) {
    Traces& walls = footprint.walls;
    const double margin = part.margin();
    const Box2 stock = beyond_stock(part, footprint.frame);
    if (const auto hexagon = regular_hexagon(walls, margin); hexagon && walls.size() > 3) {
        const Trace first = walls.front();
        walls.assign(6, first);
        for (std::size_t i = 0; i < walls.size(); ++i) {
            walls[i].normal = turn_by(static_cast<double>(i) * pi / 3) * first.normal;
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
            footprint.breaks_out = true;
        }
    }
}

}  // namespace

double length_of(const Traces& traces) {
    double length = 0;
    for (const Trace& trace : traces) length += trace.length();
    return length;
}

Footprint footprint_of(const Part& part, const Sweep& sweep) {
    Faces standing = sweep.walls;
    append(standing, sweep.islands);
    const double top = entry_level(
        part, !sweep.walls.empty() ? sweep.walls : (standing.empty() ? sweep.blends : standing), sweep.up);
    const Vec3 centre = part.stock().frame.origin;
    Footprint footprint;
    footprint.frame =
        Frame::from(centre + (top - sweep.up.dot(centre)) * sweep.up, sweep.up, axis_across(part, sweep.up));
    footprint.convex = !sweep.walls.empty() && is_convex(part, sweep.walls);
    footprint.walls = traces_of(part, sweep.walls, footprint.frame, footprint.convex);
    footprint.islands = traces_of(part, sweep.islands, footprint.frame, false);
    footprint.opening = widest_opening(footprint.walls);
    if (footprint.convex && !footprint.walls.empty()) restore_corners(part, footprint);
    find_open_sides(part, sweep, footprint);
    return footprint;
}

FeatureType type_of(const Footprint& footprint, bool floored, double margin) {
    if (footprint.walls.empty()) return FeatureType::step;
    if (footprint.convex) {
        if (footprint.opening < pi - Tolerance::tangency) return FeatureType::pocket;
        if (footprint.opening < pi + Tolerance::tangency) return FeatureType::slot;
        return any_walls_face(footprint.walls, margin) ? FeatureType::pocket : FeatureType::step;
    }
    if (footprint.open_length == 0 && (footprint.opening < pi - Tolerance::tangency || !floored))
        return FeatureType::pocket;
    if (!any_walls_face(footprint.walls, margin) || footprint.open_length > length_of(footprint.walls) / 2)
        return FeatureType::step;
    // A channel that bends is a slot if it is far longer than it is wide, and about as wide as its openings.
    const double gap = narrowest_gap(footprint.walls, margin).value_or(0);
    const bool channel = footprint.islands.empty() && footprint.open_sides >= 1 &&
                         footprint.open_sides <= 2 &&
                         footprint.open_length < 1.5 * gap * footprint.open_sides;
    return channel && length_of(footprint.walls) > 4 * gap && footprint.open_sides == 2 ? FeatureType::slot
                                                                                        : FeatureType::pocket;
}

Profile profile_of(const Footprint& footprint, double margin) {
    if (!footprint.convex || footprint.breaks_out || footprint.walls.empty()) return Profile::general;
    Traces lines = footprint.walls;
    std::erase_if(lines, [](const Trace& wall) { return wall.is_arc(); });
    if (!std::ranges::all_of(lines, &Trace::exact)) return Profile::general;
    const bool rounded = lines.size() < footprint.walls.size();
    // An arc is a corner only if it runs smoothly into a line or another arc of its size.
    const auto is_corner = [&](const Trace& arc) {
        return !arc.is_arc() || std::ranges::any_of(footprint.walls, [&](const Trace& other) {
            return other.is_arc()
                       ? &other != &arc && std::abs(other.radius - arc.radius) <= margin &&
                             (other.centre - arc.centre).norm() > margin && lines.empty()
                       : std::abs(other.normal.dot(arc.centre - other.start) - arc.radius) <= margin;
        });
    };
    if (rounded && lines.empty() && footprint.walls.size() == 1) return Profile::round;
    if (!std::ranges::all_of(footprint.walls, is_corner)) return Profile::general;
    if (is_orthogonal(lines)) {
        const auto is_end = [&](const Trace& wall) {
            return !wall.is_arc() || lines.empty() ||
                   extent_of(footprint.walls, lines.front().normal).length() <= 2 * wall.radius + margin;
        };
        const bool one_way = std::ranges::all_of(lines, [&](const Trace& line) {
            return std::abs(cross(line.normal, lines.front().normal)) <= Tolerance::angle;
        });
        return rounded && one_way && std::ranges::all_of(footprint.walls, is_end) ? Profile::obround
                                                                                  : Profile::rectangle;
    }
    if (regular_hexagon(lines, margin) &&
        (lines.size() > 3 || widest_opening(lines) > pi - Tolerance::tangency))
        return Profile::hexagon;
    return lines.size() == 3 && widest_opening(lines) < pi - Tolerance::tangency ? Profile::triangle
                                                                                 : Profile::general;
}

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

}  // namespace unmill
