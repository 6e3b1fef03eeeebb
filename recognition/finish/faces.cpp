// What is left when every feature has its faces: planes to face, walls to contour, and sculpted faces.

#include "brep/parallel.h"
#include "recognition/finish/chains.h"
#include "recognition/part/clearance.h"
#include "recognition/part/stock.h"
#include "recognition/revolved/bands.h"
#include "recognition/swept/traces.h"

namespace unmill {
namespace {

/// A plane that a face mill reaches square on, since no wall rises from it.
std::optional<Feature> as_faced(const Part& part, const Faces& faces) {
    const Vec3& normal = part.normal(faces.front());
    Feature face = followed(part, FeatureType::face, faces, normal);
    if (all_visible(part, faces, normal)) {
        std::erase_if(face.access, [&](const Vec3& way) { return Tolerance::parallel(way, normal); });
        if (!face.turned) face.access.insert(face.access.begin(), -normal);
    } else if (!face.turned) {
        // A plane that is hidden square on is cut with the side of a tool, or not at all.
        std::erase_if(face.access, [&](const Vec3& way) { return !Tolerance::perpendicular(way, normal); });
        if (face.access.empty()) return std::nullopt;
        face.type = FeatureType::profile;
        return face;
    }
    face.frame = Frame::from(face.frame.origin, normal, axis_across(part, normal));
    const double level = normal.dot(part.sample(faces.front()).origin);
    if (part.is_aligned(normal)) face.parameters.depth = extent_of(part.stock(), normal).high - level;
    for (const FaceId piece : faces) {
        // The material over a slope is taken along the part's axis that is nearest to its normal.
        const Vec3 up = stock_directions(part, normal).front();
        const double height = extent_of(part.stock(), up).high - part.extent(piece, up).middle();
        face.volume += part.area(piece) * normal.dot(up) * height;
    }
    return face;
}

/// An outward wall that a tool can follow with its side.
std::optional<Feature> as_contoured(const Part& part, const Faces& faces) {
    const std::optional<Axis> own = axis_of(part.surface(faces.front()));
    std::vector<Vec3> ways;
    if (own && (part.as<Cylinder>(faces.front()) != nullptr || part.as<Cone>(faces.front()) != nullptr))
        ways = {own->direction, -own->direction};
    if (!is_analytic(part.surface(faces.front())))
        for (const Vec3& way : stock_directions(part, part.stock().frame.z))
            if (runs_along(part, faces.front(), way)) ways.push_back(way);
    if (ways.empty()) return std::nullopt;
    Feature wall = followed(part, FeatureType::profile, faces, ways.front());
    if (wall.turned) {
        wall.type = FeatureType::turned;
        const Bands bands = bands_of(part, faces, part.stock().frame.axis());
        wall.parameters.diameter = 2 * radii_of(bands).high;
        wall.parameters.length = height_of(bands).length();
        return wall;
    }
    wall.access = access_along(part, faces, ways);
    if (wall.access.empty()) return std::nullopt;
    wall.frame = Frame::from(wall.frame.origin, -wall.access.front(), part.stock().frame.x);
    wall.parameters.depth = part.extent(faces, wall.frame.z).length();
    return wall;
}

}  // namespace

Features find_faces(const Part& part, const Faces& left) {
    std::vector<Faces> singles;
    for (const FaceId face : left) singles.push_back({face});
    Features features;
    const auto read = [&](const Faces& faces) {
        return part.is_plane(faces.front()) ? as_faced(part, faces) : as_contoured(part, faces);
    };
    for (std::optional<Feature>& feature :
         map_in_parallel(rejoined(part, std::move(singles)), ItemCost::ten_microseconds, read))
        if (feature) features.push_back(std::move(*feature));
    return features;
}

Features find_freeform(const Part& part, const Faces& left) {
    Faces curved = left;
    std::erase_if(curved, [&](FaceId face) { return part.is_plane(face); });
    return map_in_parallel(connected_groups(part, curved, [](FaceId, const Link&) { return true; }),
                           ItemCost::ten_microseconds, [&](const Faces& patch) {
                               return followed(part, FeatureType::freeform, patch, mean_normal(part, patch));
                           });
}

}  // namespace unmill
