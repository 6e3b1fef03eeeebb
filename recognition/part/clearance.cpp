#include "recognition/part/clearance.h"

#include <boost/container/small_vector.hpp>

#include "recognition/part/stock.h"

namespace unmill {
namespace {

struct HalfSpace {
    Vec3 normal;
    double offset;

    double depth(const Vec3& point) const { return normal.dot(point) - offset; }
};

using HalfSpaces = boost::container::small_vector<HalfSpace, 20>;

/// The prism's sides, moved in by the margin.
HalfSpaces sides_of(const Prism& prism, double margin) {
    const Frame& frame = prism.frame;
    const double base = frame.z.dot(frame.origin);
    HalfSpaces sides{{frame.z, base + prism.height.low + margin},
                     {-frame.z, -base - prism.height.high + margin}};
    for (std::size_t i = 0; i < prism.section.size(); ++i) {
        const Vec2& start = prism.section[i];
        const Vec2& end = prism.section[(i + 1) % prism.section.size()];
        if ((end - start).norm() <= margin) continue;  // its direction is noise
        const HalfPlane side = HalfPlane::beside(start, end);
        const Vec3 normal = side.normal.x() * frame.x + side.normal.y() * frame.y;
        sides.push_back({normal, side.offset + normal.dot(frame.origin) + margin});
    }
    return sides;
}

bool enters(const HalfSpaces& sides, const Vec3& start, const Vec3& end, double sag) {
    Interval inside{0, 1};
    for (const HalfSpace& side : sides) {
        const double a = side.depth(start) - sag, b = side.depth(end) - sag;
        if (a <= 0 && b <= 0) return false;
        if (a < 0) inside.low = std::max(inside.low, a / (a - b));
        if (b < 0) inside.high = std::min(inside.high, a / (a - b));
    }
    return inside.low < inside.high;
}

/// The box round the prism, in the world's axes.
Box box_round(const Prism& prism) {
    Box base;
    for (const Vec2& corner : prism.section) base.extend(prism.frame.world({corner.x(), corner.y(), 0}));
    return base.translated(prism.height.low * prism.frame.z)
        .merged(base.translated(prism.height.high * prism.frame.z));
}

bool any_outline_enters(const Part& part, const Box& reach, const HalfSpaces& sides) {
    bool entered = false;
    part.outline_tree().search(
        [&](const Box& box) {
            if (!box.intersects(reach)) return false;
            if (box.contains(reach)) return true;
            const Vec3 centre = box.center(), half = box.sizes() / 2;
            return std::ranges::all_of(sides, [&](const HalfSpace& side) {
                return side.depth(centre) + side.normal.cwiseAbs().dot(half) > 0;
            });
        },
        [&](std::uint32_t index) {
            const Polyline& line = part.outlines()[index];
            const std::size_t last = line.points.size() - 1;
            for (std::size_t i = 0; i < std::max<std::size_t>(last, 1) && !entered; ++i)
                entered = enters(sides, line.points[i], line.points[std::min(i + 1, last)], line.sag);
            return !entered;
        });
    return entered;
}

bool is_free_between(const Part& part, const Vec3& start, const Vec3& end) {
    const double length = (end - start).norm();
    return length == 0 || !part.query().is_blocked({start, (end - start) / length}, {0, length});
}

Vec3 lifted(const Part& part, const Axis& sample) { return sample.at(part.margin()); }

constexpr std::size_t samples_for_sight = 4;

bool faces_away(const Axis& sample, const Vec3& outwards) {
    return sample.direction.dot(outwards) < -Tolerance::tangency;
}

bool is_visible(const Part& part, const Axis& sample, const Vec3& outwards) {
    return !faces_away(sample, outwards) && !part.query().is_blocked({lifted(part, sample), outwards});
}

}  // namespace

bool is_clear(const Part& part, const Prism& prism) {
    const double margin = part.margin();
    if (prism.section.size() < 3 || prism.height.length() <= 2 * margin) return true;
    const HalfSpaces sides = sides_of(prism, margin);
    if (sides.size() < 5 || any_outline_enters(part, box_round(prism), sides)) return sides.size() < 5;

    // A face that is left cuts right across the prism, and so across one of two of its diagonals.
    const Vec2 middle = middle_of(prism.section);
    const auto inner = [&](const Vec2& corner, double height) -> std::optional<Vec3> {
        const Vec3 hub = prism.frame.world({middle.x(), middle.y(), height});
        const Vec3 tip = prism.frame.world({corner.x(), corner.y(), height});
        double share = 1;
        for (std::size_t i = 2; i < sides.size(); ++i) {
            const double a = sides[i].depth(hub), b = sides[i].depth(tip);
            if (a <= 0) return std::nullopt;
            if (b < 0) share = std::min(share, a / (a - b));
        }
        return hub + share * (tip - hub);
    };
    const std::size_t count = prism.section.size();
    for (const std::size_t first : {std::size_t{0}, std::max<std::size_t>(1, count / 4)}) {
        const auto start = inner(prism.section[first], prism.height.low + margin);
        const auto end = inner(prism.section[(first + count / 2) % count], prism.height.high - margin);
        if (!start || !end || is_free_between(part, *start, *end)) continue;
        const auto is_obstacle = [&](const Hit& hit) {
            return !hit.on_edge && !part.is_inner_break(hit.face);
        };
        if (std::ranges::any_of(
                part.query().hits({*start, (*end - *start).normalized()}, {0, (*end - *start).norm()}),
                is_obstacle))
            return false;
    }
    return true;
}

Prism drawn_out(const Part& part, const Prism& prism, const Vec3& direction) {
    Prism longer = prism;
    const double far = part.stock().size.norm();
    const Vec3 local = prism.frame.local_direction(direction);
    if (std::abs(local.z()) > 0.5) {
        (local.z() > 0 ? longer.height.high : longer.height.low) += std::copysign(far, local.z());
        return longer;
    }
    for (const Vec2& corner : prism.section) longer.section.emplace_back(corner + far * local.head<2>());
    longer.section = convex_hull(std::move(longer.section));
    return longer;
}

Box2 beyond_stock(const Part& part, const Frame& frame) {
    const double room = 4 * part.margin();
    const Interval x = extent_of(part.stock(), frame.x), y = extent_of(part.stock(), frame.y);
    const Vec2 origin(frame.x.dot(frame.origin), frame.y.dot(frame.origin));
    return {Vec2(x.low - room, y.low - room) - origin, Vec2(x.high + room, y.high + room) - origin};
}

bool see_each_other(const Part& part, FaceId first, FaceId second) {
    return is_free_between(part, lifted(part, part.sample(first)), lifted(part, part.sample(second)));
}

double visible_share(const Part& part, FaceId face, const Vec3& outwards) {
    if (part.is_plane(face) && faces_away(part.sample(face), outwards)) return 0;
    const std::vector<Axis> samples = part.query()[face].samples(samples_for_sight);
    if (samples.empty()) return 1;  // a sliver hides nothing worth a setup
    const auto seen =
        std::ranges::count_if(samples, [&](const Axis& at) { return is_visible(part, at, outwards); });
    return static_cast<double>(seen) / static_cast<double>(samples.size());
}

bool all_visible(const Part& part, std::span<const FaceId> faces, const Vec3& outwards) {
    const auto is_in_sight = [&](FaceId face) {
        return std::ranges::all_of(part.query()[face].samples(samples_for_sight),
                                   [&](const Axis& at) { return is_visible(part, at, outwards); });
    };
    return std::ranges::none_of(faces,
                                [&](FaceId face) { return faces_away(part.sample(face), outwards); }) &&
           std::ranges::all_of(faces, is_in_sight);
}

std::vector<Vec3> access_along(const Part& part, std::span<const FaceId> faces,
                               std::span<const Vec3> outwards) {
    std::vector<Vec3> access;
    for (auto way = outwards.begin(); way != outwards.end(); ++way) {
        const bool tried = std::any_of(
            outwards.begin(), way, [&](const Vec3& other) { return Tolerance::same_direction(other, *way); });
        if (!tried && all_visible(part, faces, *way)) access.emplace_back(-*way);
    }
    return access;
}

Vec3 axis_across(const Part& part, const Vec3& direction) {
    const Frame& frame = part.stock().frame;
    return std::abs(direction.dot(frame.x)) > 0.7 ? frame.y : frame.x;
}

std::array<Vec3, 6> stock_directions(const Part& part, const Vec3& first) {
    const Frame& frame = part.stock().frame;
    std::array<Vec3, 6> directions{frame.z, frame.y, frame.x, -frame.x, -frame.y, -frame.z};
    std::ranges::stable_sort(directions, std::greater(), [&](const Vec3& way) {
        return std::round(way.dot(first) / Tolerance::tangency);
    });
    return directions;
}

}  // namespace unmill
