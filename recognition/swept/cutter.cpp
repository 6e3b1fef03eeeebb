#include "recognition/swept/cutter.h"

#include <boost/container/small_vector.hpp>

#include "recognition/part/stock.h"

namespace unmill {
namespace {

constexpr double chord_angle = pi / 8;

/// Planes that touch the face, with their normals towards the air.
boost::container::small_vector<Axis, 3> tangent_planes(const Part& part, FaceId face) {
    boost::container::small_vector<Axis, 3> planes{part.sample(face)};
    if (const auto* cylinder = part.as<Cylinder>(face)) {
        const Interval& range = part.arc(face);
        for (const double angle : {range.low, range.high}) {
            const Vec3 radial = cylinder->frame.radial(angle);
            planes.push_back({cylinder->frame.origin + cylinder->radius * radial, -radial});
        }
    }
    return planes;
}

/// The way up, if `axis` is that of a prism with these faces.
std::optional<Vec3> up_along(const Part& part, std::span<const FaceId> faces, const Vec3& axis) {
    FaceId floor;
    for (const FaceId face : faces) {
        if (is_analytic(part.surface(face)) && runs_along(part, face, axis)) continue;
        if (!part.is_plane(face) || !Tolerance::parallel(part.normal(face), axis) ||
            (floor && part.sheet(floor) != part.sheet(face)))
            return std::nullopt;
        floor = face;
    }
    return floor ? part.normal(floor) : axis;
}

std::optional<Vec3> prism_axis(const Part& part, std::span<const FaceId> faces) {
    const Frame& axes = part.stock().frame;
    for (const Vec3& axis : {axes.z, axes.y, axes.x})
        if (std::optional<Vec3> up = up_along(part, faces, axis)) return up;
    for (const FaceId face : faces)
        if (const auto* cylinder = part.as<Cylinder>(face)) return up_along(part, faces, cylinder->frame.z);
    // Of three planes that are not parallel, two are walls, and they meet along the axis.
    boost::container::small_vector<Vec3, 3> normals;
    for (const FaceId face : faces) {
        const auto is_known = [&](const Vec3& normal) {
            return Tolerance::parallel(normal, part.normal(face));
        };
        if (normals.size() < 3 && std::ranges::none_of(normals, is_known))
            normals.push_back(part.normal(face));
    }
    if (normals.size() == 1) return up_along(part, faces, normals[0].unitOrthogonal());
    for (std::size_t i = 0; i < normals.size(); ++i)
        if (std::optional<Vec3> up =
                up_along(part, faces, normals[i].cross(normals[(i + 1) % normals.size()]).normalized()))
            return up;
    return std::nullopt;
}

int chords_of(const Trace& wall) {
    return wall.is_arc() ? std::max(2, static_cast<int>(std::ceil(wall.turn / chord_angle))) : 1;
}

Polygon inside_walls(Polygon section, const Traces& walls) {
    for (const Trace& wall : walls) {
        const int chords = chords_of(wall);
        for (int i = 0; i < chords; ++i) {
            const Vec2 normal = wall.normal_at((i + 0.5) / chords);
            section = clipped(section, {normal, normal.dot(wall.at(1.0 * i / chords))});
        }
    }
    return section;
}

}  // namespace

bool lie_before(const Part& part, std::span<const FaceId> others, std::span<const FaceId> faces) {
    for (const FaceId face : faces) {
        if (part.bend(face) == Bend::convex) return false;
        for (const Axis& plane : tangent_planes(part, face)) {
            const double level = plane.direction.dot(plane.origin) - part.margin();
            for (const FaceId other : others) {
                if (part.sheet(other) == part.sheet(face)) continue;
                if (plane.direction.dot(part.sample(other).origin) < level) return false;
                // The two sides of one plane bound no volume together.
                if (part.solid()[other].surface == part.solid()[face].surface) return false;
                if (std::ranges::any_of(part.points(other), [&](const Vec3& point) {
                        return plane.direction.dot(point) < level;
                    }))
                    return false;
            }
        }
    }
    return true;
}

bool is_convex(const Part& part, std::span<const FaceId> faces) {
    if (std::ranges::any_of(faces, [&](FaceId face) { return part.bend(face) == Bend::convex; }))
        return false;
    for (const FaceId& face : faces) {
        if (lie_before(part, faces, std::span(&face, 1))) continue;
        for (const FaceId& other : faces) {
            const auto meets = [&](const Link& link) {
                return link.convexity == EdgeConvexity::concave && part.sheet(link.face) == part.sheet(face);
            };
            if (!lie_before(part, std::span(&other, 1), std::span(&face, 1)) &&
                std::ranges::none_of(part.links(other), meets))
                return false;
        }
    }
    return true;
}

std::optional<Cutter> cutter_of(const Part& part, std::span<const FaceId> faces) {
    const std::optional<Vec3> up = prism_axis(part, faces);
    if (!up) return std::nullopt;
    Faces walls;
    Vec3 x = axis_across(part, *up);
    for (const FaceId face : faces)
        if (runs_along(part, face, *up)) walls.push_back(face);
    if (const auto plane = std::ranges::find_if(walls, [&](FaceId face) { return part.is_plane(face); });
        plane != walls.end())
        x = part.normal(*plane);
    Cutter cutter{Frame::from(part.stock().frame.origin, *up, x),
                  {},
                  part.extent(faces, *up),
                  walls.size() < faces.size()};
    cutter.walls = traces_of(part, walls, cutter.frame, true);
    const double base = up->dot(cutter.frame.origin);
    for (const FaceId face : faces)
        if (!has(walls, face)) cutter.height.low = up->dot(part.sample(face).origin);
    cutter.height = {cutter.height.low - base, cutter.height.high - base};
    return cutter;
}

Prism least_volume(const Part& part, const Cutter& cutter, std::span<const FaceId> faces) {
    std::vector<Vec2> points;
    for (const FaceId face : faces)
        for (const Vec3& point : part.points(face)) points.emplace_back(cutter.frame.local(point).head<2>());
    // A lone wall or floor has no thickness, so it is given a skin.
    const double skin = 6 * part.margin();
    for (const Trace& wall : cutter.walls)
        for (const double fraction : {0.25, 0.75})
            points.emplace_back(wall.at(fraction) + skin * wall.normal_at(fraction));
    Polygon section = convex_hull(std::move(points));
    for (const Trace& wall : cutter.walls)
        if (!wall.is_arc())
            section = clipped(section, {wall.normal, wall.normal.dot(wall.start) - part.margin() / 2});
    return {cutter.frame,
            std::move(section),
            {cutter.height.low, std::max(cutter.height.high, cutter.height.low + skin)}};
}

Polygon widest_section(const Part& part, const Cutter& cutter) {
    return inside_walls(rectangle(beyond_stock(part, cutter.frame)), cutter.walls);
}

bool is_complete(const Part& part, const Cutter& cutter) {
    const double far = extent_of(part.stock(), cutter.frame.z).length() / 2 + 4 * part.margin();
    return is_clear(
        part, {cutter.frame, widest_section(part, cutter), {cutter.floored ? cutter.height.low : -far, far}});
}

Reach reach_of(const Part& part, Faces faces) {
    const auto read = [&] {
        return !faces.empty() && is_convex(part, faces) ? cutter_of(part, faces) : std::nullopt;
    };
    std::optional<Cutter> cutter = read();
    if (!cutter && std::erase_if(faces, [&](FaceId face) { return part.is_inner_break(face); }) > 0)
        cutter = read();
    if (!cutter) return {};
    const Frame& frame = cutter->frame;
    Prism volume = least_volume(part, *cutter, faces);
    const bool complete = is_complete(part, *cutter);
    Reach reach{
        frame.z, {}, complete || is_clear(part, {frame, widest_section(part, *cutter), volume.height})};

    // Walls that are square to each other were most likely cut by a box, which is more than their hull.
    if (!complete && !cutter->walls.empty() && is_orthogonal(cutter->walls)) {
        Box2 box;
        for (const Vec2& corner : volume.section) box.extend(corner);
        if (const Prism boxed{frame, inside_walls(rectangle(box), cutter->walls), volume.height};
            is_clear(part, boxed))
            volume = boxed;
    }
    std::vector<Vec3> ways{frame.z, -frame.z, frame.x, -frame.x, frame.y, -frame.y};
    if (!part.is_aligned(frame.x) && part.is_aligned(frame.z))
        for (const Vec3& way : stock_directions(part, frame.z))
            if (Tolerance::perpendicular(way, frame.z)) ways.push_back(way);
    for (const Vec3& way : ways) {
        const Vec3 local = frame.local_direction(way);
        const auto stops = [&](const Trace& wall) {
            return std::min(wall.normal_at(0).dot(local.head<2>()), wall.normal_at(1).dot(local.head<2>())) <
                       -Tolerance::angle ||
                   wall.normal.dot(local.head<2>()) < -Tolerance::angle;
        };
        if ((cutter->floored && local.z() < -0.5) || std::ranges::any_of(cutter->walls, stops)) continue;
        if (complete || is_clear(part, drawn_out(part, volume, way))) reach.exits.push_back(way);
    }
    return reach;
}

}  // namespace unmill
