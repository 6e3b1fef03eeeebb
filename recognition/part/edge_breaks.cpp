#include "recognition/part/edge_breaks.h"

#include "recognition/part/grouping.h"
#include "recognition/part/stock.h"

namespace unmill {
namespace {

bool is_smooth(const Link& link) { return link.convexity == EdgeConvexity::smooth; }

/// How many sides of the stock the cylinder touches from inside.
int sides_touched(const Part& part, const Cylinder& cylinder) {
    const Stock& stock = part.stock();
    int count = 0;
    for (int i = 0; i < 3 && stock.shape == StockShape::box; ++i) {
        const double reach = std::abs(stock.frame.local(cylinder.frame.origin)[i]) + cylinder.radius;
        if (Tolerance::perpendicular(cylinder.frame.z, stock.frame.world_direction(Vec3::Unit(i))) &&
            std::abs(reach - stock.size[i] / 2) <= part.margin())
            ++count;
    }
    return count;
}

bool is_cylinder_blend(const Part& part, FaceId face, const Cylinder& cylinder) {
    bool rising = false, falling = false;
    for (const Link& link : part.links(face)) {
        if (!is_smooth(link)) continue;
        const Vec3 direction = along(part.solid(), link.side, 0.5).direction;
        if (std::abs(direction.dot(cylinder.frame.z)) < 0.9) continue;
        // An arc between tighter ones is the contour that they blend.
        const auto* other = part.as<Cylinder>(link.face);
        if (other != nullptr && other->radius < cylinder.radius - part.margin() &&
            part.bend(link.face) == part.bend(face))
            return false;
        (direction.dot(cylinder.frame.z) > 0 ? rising : falling) = true;
    }
    const double arc = part.arc(face).length();
    if (arc > pi + Tolerance::tangency) return false;
    // Half a turn is a full round on a rib, but the end of a link that is thinner than it is wide.
    if (rising && falling)
        return arc < pi - Tolerance::tangency ||
               part.extent(face, cylinder.frame.z).length() > 2 * cylinder.radius;
    if (arc > pi / 2 + Tolerance::tangency) return false;
    if (part.bend(face) == Bend::convex && sides_touched(part, cylinder) == 2) return true;
    return (rising || falling) && part.extent(face, cylinder.frame.z).length() > cylinder.radius * arc;
}

bool is_torus_blend(const Part& part, FaceId face, const Torus& torus) {
    constexpr double widest = 1.25 * pi;
    if (part.tube_arc(face).length() > widest) return false;
    return std::ranges::any_of(part.links(face), [&](const Link& link) {
        const Axis at = along(part.solid(), link.side, 0.5);
        const Vec3 round = torus.frame.z.cross(at.origin - torus.frame.origin).normalized();
        return is_smooth(link) && std::abs(at.direction.dot(round)) > 0.9;
    });
}

double perimeter_of(const Part& part, FaceId face) {
    double length = 0;
    for (const Link& link : part.links(face)) length += part.length(edge_of(link.side));
    return length;
}

/// A rolling ball leaves a strip that is tangent on both sides, no wider than half the ball, and as tightly
/// curved all along; a varying radius is allowed for.
std::optional<double> free_form_radius(const Part& part, FaceId face) {
    constexpr double least_tangent_share = 0.45, most_variation = 3;
    const double perimeter = perimeter_of(part, face);
    double tangent = 0;
    for (const Link& link : part.links(face))
        tangent += is_smooth(link) ? part.length(edge_of(link.side)) : 0;
    if (tangent < least_tangent_share * perimeter) return std::nullopt;

    Interval radii;
    const Surface& surface = part.surface(face);
    for (const Axis& sample : part.query()[face].samples(3)) {
        const Interval curvatures = curvatures_at(surface, parameters_of(surface, sample.origin));
        radii.extend(1 / std::max({curvatures.high, -curvatures.low, Tolerance::roundoff}));
    }
    constexpr double largest_share = 0.15;  // of the part; a gentler face is its shape, not its finish
    const double width = 2 * part.area(face) / perimeter;
    if (radii.empty() || radii.high > most_variation * radii.low || width > pi * radii.high ||
        radii.low > largest_share * part.stock().size.norm())
        return std::nullopt;
    return radii.middle();
}

/// How far a neighbour goes on from `from`; for a side of the stock, half of what it once did.
double room_on(const Part& part, FaceId neighbour, const Vec3& from, const Vec3& direction) {
    if (part.is_stock(neighbour)) return extent_of(part.stock(), direction).length() / 2;
    double reach = 0;
    for (const Vec3& point : part.points(neighbour)) reach = std::max(reach, direction.dot(point - from));
    return reach;
}

Bevel with_legs(double first, double second, double first_angle, double second_angle) {
    Bevel bevel;
    bevel.long_leg = std::max(first, second);
    bevel.short_leg = std::min(first, second);
    bevel.angle = std::min(first_angle, second_angle);
    return bevel;
}

/// Whether a bevel is small beside its neighbours. `shares` are its legs over what is left of those.
bool is_narrow(const Bevel& bevel, EdgeConvexity convexity, double corner, const Vec2& shares) {
    constexpr double most = 0.9, small = 0.25, most_if_square = 3;
    if (shares.maxCoeff() <= most) return true;
    // Two chamfers may leave little of the face between them.
    if (shares.minCoeff() < small && bevel.long_leg < (2 - Tolerance::angle) * bevel.short_leg) return true;
    // At 45 degrees to both neighbours it may have eaten most of them; the sides of a hexagon are at 60.
    const bool square = bevel.even && std::abs(corner - pi / 2) <= Tolerance::tangency;
    return square && (convexity == EdgeConvexity::concave || shares.minCoeff() <= most_if_square);
}

std::optional<Bevel> bevel_between(const Part& part, FaceId face, const Link& first, const Link& second) {
    constexpr double least_tilt = to_radians(7), sharpest = to_radians(140), aligned = 0.995;
    const Solid& solid = part.solid();
    const Axis near = along(solid, first.side, 0.5);
    const Edge& edge = solid[edge_of(second.side)];
    const CurvePoint far =
        evaluate(solid[edge.curve], parameter_of(solid[edge.curve], near.origin, edge.range));
    const Vec3 span = across(far.point - near.origin, near.direction);
    const double width = span.norm();
    if (width <= part.margin() ||
        far.first.normalized().dot(near.direction) * (is_forward(second.side) ? -1 : 1) < aligned)
        return std::nullopt;
    if (!part.is_plane(face) && width < aligned * (far.point - near.origin).norm()) return std::nullopt;

    const Vec3 normal = outward_normal(solid, face, near.origin);
    if (std::abs(span.dot(normal)) > (1 - aligned) * 10 * width)
        return std::nullopt;  // it is not flat across
    const Vec3 first_normal = outward_normal(solid, first.face, near.origin),
               second_normal = outward_normal(solid, second.face, far.point);
    const double first_angle = angle_between(normal, first_normal),
                 second_angle = angle_between(normal, second_normal);
    if (std::min(first_angle, second_angle) < least_tilt || first_angle + second_angle > sharpest)
        return std::nullopt;

    const double scale = width / std::sin(first_angle + second_angle);
    const double first_leg = scale * std::sin(second_angle), second_leg = scale * std::sin(first_angle);
    const double first_room = room_on(part, first.face, near.origin, near.direction.cross(first_normal));
    const double second_room = room_on(part, second.face, far.point, second_normal.cross(near.direction));
    Bevel bevel = with_legs(first_leg, second_leg, first_angle, second_angle);
    // On a curved neighbour, a leg is measured along the tangent and so comes out a little off.
    constexpr double curved_spread = 0.15;
    const bool on_planes = part.is_plane(first.face) && part.is_plane(second.face);
    bevel.even =
        bevel.long_leg - bevel.short_leg <= (on_planes ? part.margin() : curved_spread * bevel.long_leg);
    if (!is_narrow(bevel, first.convexity, first_angle + second_angle,
                   {first_leg / first_room, second_leg / second_room}))
        return std::nullopt;
    bevel.convex = first.convexity == EdgeConvexity::convex;

    return bevel;
}

/// A plane that cuts a small corner off the stock, whatever is left beside it.
std::optional<Bevel> bevel_of_stock(const Part& part, FaceId face) {
    const Stock& stock = part.stock();
    if (!part.is_plane(face) || stock.shape != StockShape::box) return std::nullopt;
    if (std::ranges::any_of(part.links(face),
                            [](const Link& link) { return link.convexity != EdgeConvexity::convex; }))
        return std::nullopt;
    const Vec3 lean = stock.frame.local_direction(part.normal(face)).cwiseAbs();
    int axis = 0;
    if (lean.minCoeff(&axis) > Tolerance::angle) return std::nullopt;
    const int i = (axis + 1) % 3, j = (axis + 2) % 3;
    const double cut =
        extent_of(stock, part.normal(face)).high - part.normal(face).dot(part.sample(face).origin);
    if (std::max(cut / lean[i] - stock.size[i] / 2, cut / lean[j] - stock.size[j] / 2) > part.margin())
        return std::nullopt;
    const double level = part.normal(face).dot(part.sample(face).origin) + part.margin();
    for (const VertexId vertex : part.solid().vertices())
        if (part.normal(face).dot(part.solid()[vertex].point) > level) return std::nullopt;
    return with_legs(cut / lean[i], cut / lean[j], std::acos(lean[j]), std::acos(lean[i]));
}

}  // namespace

std::optional<double> find_blend_radius(const Part& part, FaceId face) {
    const auto when = [](bool is_blend, double radius) {
        return is_blend ? std::optional(radius) : std::nullopt;
    };
    if (part.is_plane(face) || part.as<Cone>(face) != nullptr) return std::nullopt;
    if (const auto* cylinder = part.as<Cylinder>(face))
        return when(is_cylinder_blend(part, face, *cylinder), cylinder->radius);
    if (const auto* torus = part.as<Torus>(face))
        return when(is_torus_blend(part, face, *torus), torus->minor_radius);
    if (const auto* sphere = part.as<Sphere>(face))
        return when(std::ranges::count_if(part.links(face), is_smooth) >= 2, sphere->radius);
    return free_form_radius(part, face);
}

std::optional<Bevel> find_bevel(const Part& part, FaceId face) {
    const std::size_t most_tried = part.is_plane(face) ? 6 : 3;
    if (part.is_plane(face) ? part.is_aligned(part.normal(face))
                            : is_analytic(part.surface(face)) && part.as<Cone>(face) == nullptr &&
                                  part.as<Cylinder>(face) == nullptr)
        return std::nullopt;
    if (const auto* cylinder = part.as<Cylinder>(face);
        cylinder != nullptr && part.is_aligned(cylinder->frame.z))
        return std::nullopt;
    std::vector<std::pair<double, const Link*>> sharp;
    for (const Link& link : part.links(face))
        if (!is_smooth(link)) sharp.emplace_back(part.length(edge_of(link.side)), &link);
    std::ranges::sort(sharp, std::greater(), [&](const auto& entry) {
        return std::pair(std::round(entry.first / part.margin()), ~part.rank(entry.second->face));
    });
    sharp.resize(std::min(sharp.size(), most_tried));
    std::optional<Bevel> uneven;
    for (std::size_t i = 0; i < sharp.size(); ++i) {
        for (std::size_t j = i + 1; j < sharp.size(); ++j) {
            const Link& longer = *sharp[i].second;
            const Link& shorter = *sharp[j].second;
            if (longer.convexity != shorter.convexity || longer.face == shorter.face) continue;
            std::optional<Bevel> bevel = bevel_between(part, face, shorter, longer);
            if (bevel && bevel->even) return bevel;
            if (!uneven) uneven = bevel;
        }
    }
    return uneven ? uneven : bevel_of_stock(part, face);
}

}  // namespace unmill
