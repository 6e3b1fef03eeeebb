#include "views/protrusion.h"

#include <map>

#include "regions/extent.h"
#include "views/rank.h"

namespace unmill {
namespace {

/// A protrusion at least this many times as long as it is wide is a rib.
constexpr double rib_proportion = 3;

using Faces = std::vector<FaceId>;

/// Of the faces' own normals and axes, the one nearest to `rough`.
Vec3 own_direction_near(const Solid& solid, const Faces& faces, const Vec3& rough) {
    Vec3 nearest = rough;
    double best = std::cos(pi / 4);
    for (const FaceId face : faces) {
        const auto* plane = std::get_if<Plane>(&solid.surface_of(face));
        const std::optional<Axis> axis =
            plane != nullptr ? plane->frame.axis() : axis_of(solid.surface_of(face));
        if (!axis || std::abs(axis->direction.dot(rough)) <= best) continue;
        best = std::abs(axis->direction.dot(rough));
        nearest = axis->direction.dot(rough) > 0 ? axis->direction : Vec3(-axis->direction);
    }
    return nearest;
}

/// The normal of the ground that has the longest concave edge with the faces.
std::optional<Vec3> upward_of(const Evidence& part, const Faces& faces) {
    struct Ground {
        double length = 0;
        Vec3 normals = Vec3::Zero();
    };
    const Solid& solid = part.solid;
    std::map<std::pair<SurfaceId, bool>, Ground> grounds;
    for (const FaceId face : faces) {
        for (const HalfedgeId side : solid.halfedges_of(face)) {
            const FaceId across = solid.face_across(side);
            if (part.relief.joints[edge_of(side)] != Joint::concave ||
                std::ranges::binary_search(faces, across))
                continue;
            Ground& ground = grounds[{solid[across].surface, solid[across].reversed}];
            const double length = rough_length(solid, edge_of(side));
            ground.length += length;
            for (const double fraction : {0.25, 0.75})
                ground.normals += length * outward_normal(solid, across, along(solid, side, fraction).origin);
        }
    }
    const auto longest = std::ranges::max_element(grounds, {}, [&](const auto& entry) {
        const Vec3 normal = part.recognition.stock.frame.local_direction(entry.second.normals);
        return std::array{rank_of(entry.second.length), rank_of(normal.z()), rank_of(normal.y()),
                          rank_of(normal.x())};
    });
    if (longest == grounds.end()) return {};
    // A collar's ground faces every way.
    const Vec3& normals = longest->second.normals;
    const Vec3 rough = normals.norm() > Tolerance::angle * longest->second.length
                           ? normals.normalized()
                           : part.recognition.stock.frame.z;
    const bool is_flat = std::holds_alternative<Plane>(solid[longest->first.first]);
    return is_flat ? rough : own_direction_near(solid, faces, rough);
}

/// Along the straight edge that runs farthest over the ground.
Vec3 lengthwise_of(const Evidence& part, const Faces& faces, const Vec3& upward) {
    Vec3 direction = part.recognition.stock.frame.x;
    double longest = 0;
    for (const FaceId face : faces) {
        for (const HalfedgeId side : part.solid.halfedges_of(face)) {
            const auto* line = std::get_if<Line>(&part.solid.curve_of(edge_of(side)));
            if (line == nullptr) continue;
            const double length =
                across(line->direction, upward).norm() * part.solid[edge_of(side)].range.length();
            if (!part.solid.tolerance().less(longest, length)) continue;
            longest = length;
            direction = line->direction;
        }
    }
    return direction;
}

/// Whether the faces are all level, or turned about the upright line through `middle`.
bool is_round(const Solid& solid, const Faces& faces, const Axis& middle) {
    // The middle comes from a box, which has the error of two edges.
    const auto is_central = [&](const Vec3& point) {
        return middle.distance_to(point) <= 2 * solid.tolerance().length();
    };
    return std::ranges::all_of(faces, [&](FaceId face) {
        const Surface& surface = solid.surface_of(face);
        if (const auto* plane = std::get_if<Plane>(&surface))
            return Tolerance::parallel(plane->frame.z, middle.direction);
        if (const auto* sphere = std::get_if<Sphere>(&surface)) return is_central(sphere->frame.origin);
        const std::optional<Axis> axis = axis_of(surface);
        return axis && Tolerance::parallel(axis->direction, middle.direction) && is_central(axis->origin);
    });
}

/// The width is that of the flanks, without the fillets at their foot. The height includes a dome.
Box box_of(const Evidence& part, const Faces& faces, const Frame& frame) {
    const Solid& solid = part.solid;
    Faces flanks = faces;
    std::erase_if(flanks, [&](FaceId face) { return part.relief.faces[face] == FaceConvexity::concave; });
    const Box whole = outline_box(solid, faces, frame);
    Box box = flanks.empty() ? whole : outline_box(solid, flanks, frame);
    box.min().z() = whole.min().z();
    for (const FaceId face : flanks) {
        const auto* sphere = std::get_if<Sphere>(&solid.surface_of(face));
        if (sphere == nullptr || to_vector(solid.loops_of(face)).size() != 1) continue;
        if (is_round(solid, {face}, {frame.world(box.center()), frame.z}))
            box.extend(frame.local(sphere->frame.origin + sphere->radius * frame.z));
    }
    return box;
}

}  // namespace

std::optional<Feature> protrusion_of(const Evidence& part, const std::vector<FaceId>& faces) {
    const std::optional<Vec3> upward = upward_of(part, faces);
    if (!upward) return {};
    const Frame axes = Frame::from(Vec3::Zero(), *upward, lengthwise_of(part, faces, *upward));
    const Box box = box_of(part, faces, axes);
    const Vec3 size = box.sizes(), foot = axes.world({box.center().x(), box.center().y(), box.min().z()});

    Feature feature;
    feature.type = FeatureType::boss;
    feature.faces = faces;
    feature.frame = Frame::from(foot, axes.z, size.x() >= size.y() ? axes.x : axes.y);
    feature.parameters.height = size.z();
    const double length = std::max(size.x(), size.y()), width = std::min(size.x(), size.y());
    if (is_round(part.solid, faces, feature.frame.axis())) {
        feature.parameters.diameter = length;
        return feature;
    }
    feature.parameters.length = length;
    feature.parameters.width = width;
    if (rank_of(length) >= rank_of(rib_proportion * width)) feature.type = FeatureType::rib;
    return feature;
}

}  // namespace unmill
