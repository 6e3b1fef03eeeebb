#include "recognition/finish/chains.h"

#include <map>

#include "brep/parallel.h"
#include "recognition/part/clearance.h"
#include "recognition/part/stock.h"
#include "recognition/revolved/bands.h"
#include "recognition/swept/cutter.h"

namespace unmill {
namespace {

bool are_pieces(const Part& part, FaceId first, FaceId second) {
    if (part.bend(first) != Bend::convex) return see_each_other(part, first, second);
    // The chord between two points of a round face runs through the material, so go along its axis instead.
    const std::optional<Axis> axis = axis_of(part.surface(first));
    if (part.as<Cylinder>(first) == nullptr || !axis) return true;
    const double distance = axis->direction.dot(part.sample(second).origin - part.sample(first).origin);
    return !part.query().is_blocked(
        {part.sample(first).at(part.margin()), distance < 0 ? Vec3(-axis->direction) : axis->direction},
        {0, std::abs(distance)});
}

/// The shortest tool comes in where the part is thinnest.
std::array<Vec3, 6> thinnest_first(const Part& part, const Vec3& natural) {
    std::array<Vec3, 6> ways = stock_directions(part, natural);
    std::ranges::stable_sort(ways, {}, [&](const Vec3& way) {
        return std::round(extent_of(part.stock(), way).length() / part.margin());
    });
    return ways;
}

bool goes_round_the_bar(const Part& part, const Faces& faces) {
    const Axis axis = part.stock().frame.axis();
    if (!is_lathe_axis(part, axis) ||
        !std::ranges::all_of(faces, [&](FaceId face) { return is_about(part, face, axis); }))
        return false;
    // A plane is faced on the lathe only if nothing stands above it anywhere round its outer rim.
    return std::ranges::all_of(faces, [&](FaceId face) {
        return !part.is_plane(face) || std::ranges::any_of(part.links(face), [&](const Link& link) {
            return !part.is_plane(link.face) && is_about(part, link.face, axis) &&
                   opening_of(part, std::span(&link.face, 1)) < pi;
        });
    });
}

}  // namespace

std::vector<Faces> rejoined(const Part& part, std::vector<Faces> groups) {
    constexpr std::size_t most_tried = 8;
    std::map<std::uint32_t, std::vector<std::pair<FaceId, std::size_t>>>
        seen;  // by sheet: a face and its group
    std::vector<Faces> joined;
    for (Faces& group : groups) {
        std::size_t home = joined.size();
        for (const FaceId face : group) {
            const auto& others = seen[part.sheet(face)];
            for (std::size_t i = 0; i < std::min(others.size(), most_tried) && home == joined.size(); ++i)
                if (const auto& other = others[others.size() - 1 - i]; are_pieces(part, face, other.first))
                    home = other.second;
        }
        if (home == joined.size()) joined.emplace_back();
        for (const FaceId face : group) seen[part.sheet(face)].emplace_back(face, home);
        append(joined[home], std::move(group));
    }
    return joined;
}

std::vector<Faces> reachable_stretches(const Part& part, const std::vector<Faces>& chains) {
    const std::array<Vec3, 6> ways = thinnest_first(part, part.stock().frame.z);
    const auto stretches_of = [&](Faces rest) {
        std::vector<Faces> stretches;
        const auto sees_all = [&](const Vec3& way) { return all_visible(part, rest, way); };
        while (rest.size() > 1 && !goes_round_the_bar(part, rest) && std::ranges::none_of(ways, sees_all)) {
            Faces most;
            for (const Vec3& way : ways) {
                Faces seen = rest;
                std::erase_if(seen,
                              [&](FaceId face) { return !all_visible(part, std::span(&face, 1), way); });
                if (seen.size() > most.size()) most = std::move(seen);
            }
            if (most.empty()) break;
            std::erase_if(rest, [&](FaceId face) { return has(most, face); });
            append(stretches, connected_groups(part, most, [](FaceId, const Link&) { return true; }));
        }
        stretches.push_back(std::move(rest));
        return stretches;
    };
    std::vector<Faces> all;
    for (std::vector<Faces>& stretches : map_in_parallel(chains, ItemCost::ten_microseconds, stretches_of))
        append(all, std::move(stretches));
    return all;
}

Vec3 area_within(const Part& part, std::span<const Link> loops, const Vec3& hub) {
    Vec3 area = Vec3::Zero();
    for (const Link& link : loops) {
        const std::span<const Vec3> points = part.polyline(edge_of(link.side)).points;
        for (std::size_t i = 1; i < points.size(); ++i)
            area += (is_forward(link.side) ? 0.5 : -0.5) * (points[i - 1] - hub).cross(points[i] - hub);
    }
    return area;
}

Vec3 mean_normal(const Part& part, std::span<const FaceId> faces) {
    Vec3 sum = Vec3::Zero();
    // The integral of the normal over a face is the area that its edges enclose, as a vector.
    for (const FaceId face : faces) sum += area_within(part, part.links(face), part.sample(face).origin);
    return sum.norm() > part.margin() * part.margin() ? sum.normalized() : Vec3::Zero();
}

Feature followed(const Part& part, FeatureType type, Faces faces, const Vec3& outwards) {
    part.sort(faces);
    Feature feature;
    feature.type = type;
    feature.turned = goes_round_the_bar(part, faces);
    const Vec3 natural = outwards.isZero(0) ? part.normal(faces.front()) : outwards;
    if (!feature.turned) {
        feature.access = access_along(part, faces, thinnest_first(part, natural));
        if (feature.access.empty()) {
            std::vector<Vec3> ways{natural};
            if (const std::optional<Axis> axis = axis_of(part.surface(faces.front())))
                ways.insert(ways.begin(), {axis->direction, -axis->direction});
            feature.access = access_along(part, faces, ways);
        }
    }
    Box box;
    const Frame& axes = part.stock().frame;
    for (const FaceId face : faces) {
        for (const Vec3& point : part.points(face)) box.extend(axes.local(point));
        if (part.points(face).empty()) box.extend(axes.local(part.query()[face].box().center()));
    }
    feature.frame = Frame::from(axes.world(box.center()),
                                feature.access.empty() ? natural : Vec3(-feature.access.front()), axes.x);
    if (count_sheets(part, faces) == 1 && part.is_plane(faces.front())) feature.reach = reach_of(part, faces);
    feature.faces = std::move(faces);
    return feature;
}

}  // namespace unmill
