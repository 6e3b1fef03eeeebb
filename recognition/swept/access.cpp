#include "recognition/swept/access.h"

#include "recognition/part/clearance.h"
#include "recognition/swept/traces.h"

namespace unmill {
namespace {

/// A slot or step is no job for the end of a tool that is several times longer than the feature is deep.
void prefer_short_reach(const Part& part, Feature& feature) {
    constexpr double longest_reach = 3;
    if (feature.access.size() < 2) return;
    const auto depth_along = [&](const Vec3& way) { return part.extent(feature.faces, way).length(); };
    std::vector<double> depths{depth_along(feature.access.front())};
    const double longest = longest_reach * std::max(depths.front(), feature.largest_cutter.value_or(0));
    std::vector<Vec3> kept{feature.access.front()};
    for (const Vec3& way : std::span(feature.access).subspan(1)) {
        if (const double depth = depth_along(way); depth <= longest) {
            kept.push_back(way);
            depths.push_back(depth);
        }
    }
    // A shallow notch in a plate is cut along its length, however it is named.
    if (kept.size() > 1 && depths[1] < depths[0] / 2) std::swap(kept[0], kept[1]);
    feature.access = std::move(kept);
}

}  // namespace

void add_access(const Part& part, Feature& feature, const Vec3& sweep_axis) {
    const Frame& frame = feature.frame;
    std::vector<Vec3> ways{frame.z};
    const auto suits = [&](const Vec3& way) {
        return std::ranges::all_of(feature.faces, [&](FaceId face) {
            return is_upright(part, face, way) ||
                   (part.is_plane(face) && Tolerance::same_direction(part.normal(face), way));
        });
    };
    for (const Vec3& way :
         {sweep_axis, Vec3(-sweep_axis), frame.x, Vec3(-frame.x), frame.y, Vec3(-frame.y), Vec3(-frame.z)})
        if (suits(way)) ways.push_back(way);
    if (feature.reach.exits.empty()) {
        feature.access = access_along(part, feature.faces, ways);
    } else {
        for (const Vec3& way : ways) {
            const auto is_way = [&](const Vec3& other) { return Tolerance::same_direction(way, other); };
            const auto is_listed = [&](const Vec3& other) { return Tolerance::same_direction(-way, other); };
            if (std::ranges::none_of(feature.access, is_listed) &&
                (std::ranges::any_of(feature.reach.exits, is_way) ||
                 (&way == ways.data() && all_visible(part, feature.faces, way))))
                feature.access.emplace_back(-way);
        }
    }
    prefer_short_reach(part, feature);

    // With a cutter that reaches under the rim, what overhangs is cut from the open side.
    const bool from_above =
        !feature.access.empty() && Tolerance::same_direction(-feature.access.front(), frame.z);
    if (feature.access.empty() ||
        (feature.undercut && feature.parameters.length > feature.parameters.width)) {
        feature.undercut = std::ranges::any_of(
            feature.faces, [&](FaceId face) { return visible_share(part, face, frame.z) > 0; });
        if (feature.undercut) feature.access.insert(feature.access.begin(), -frame.z);
    } else if (!from_above) {
        feature.undercut = false;
    }
}

}  // namespace unmill
