#include "views/manufacturing/cuts.h"

#include <span>

namespace unmill {
namespace {

bool has_face_towards(const Solid& solid, const Feature& feature, const Vec3& direction) {
    for (const FaceId face : feature.faces)
        for (const HalfedgeId side : solid.halfedges_of(face))
            if (outward_normal(solid, face, along(solid, side, 0.5).origin).dot(direction) > Tolerance::angle)
                return true;
    return false;
}

/// A shoulder, a taper or the floor of a face groove is cut from the end that it faces. What faces both ends
/// or neither is plunged, which can be done with either end out, and best with the nearer.
std::vector<Vec3> lathe_directions(const Solid& solid, const Stock& stock, const Feature& feature) {
    const Vec3 nearer = (stock.frame.local(feature.frame.origin).z() < 0 ? -1 : 1) * stock.frame.z;
    if (feature.type == FeatureType::turned || feature.type == FeatureType::groove) {
        const bool faces_nearer = has_face_towards(solid, feature, nearer);
        if (faces_nearer != has_face_towards(solid, feature, -nearer))
            return {faces_nearer ? Vec3(-nearer) : nearer};
    }
    return {-nearer, nearer};
}

}  // namespace

std::vector<Cut> cuts_of(const Solid& solid, const Recognition& recognition,
                         const std::vector<std::size_t>& chosen) {
    std::vector<Cut> cuts;
    for (const std::size_t index : chosen) {
        const Feature& feature = recognition.features[index];
        if (feature.turned) {
            cuts.push_back({index, lathe_directions(solid, recognition.stock, feature)});
            continue;
        }
        cuts.push_back({index, feature.access});
        if (feature.second_access) cuts.push_back({index, {*feature.second_access}, true});
    }
    return cuts;
}

double volume_of_steps(const Feature& hole, bool far_end) {
    const std::vector<Segment>& segments = hole.parameters.segments;
    if (segments.empty()) return 0;
    const auto wide_end = [](const Segment& segment) {
        return std::max(segment.diameter, segment.end_diameter);
    };
    const auto bore = std::ranges::min_element(segments, {}, wide_end);
    const double drill = hole.parameters.diameter.value_or(wide_end(*bore));
    double volume = 0;
    for (const Segment& step :
         far_end ? std::span(bore + 1, segments.end()) : std::span(segments.begin(), bore)) {
        // A round counts as the cone between its rims.
        const double a = step.diameter, b = step.kind == SegmentKind::cylinder ? a : step.end_diameter;
        volume += pi / 4 * step.length * ((a * a + a * b + b * b) / 3 - drill * drill);
    }
    return std::max(0.0, std::min(volume, hole.volume));
}

}  // namespace unmill
