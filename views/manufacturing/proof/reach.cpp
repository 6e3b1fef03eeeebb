#include "views/manufacturing/proof/reach.h"

#include "brep/geometry/ray.h"
#include "brep/measure/solid_query.h"
#include "regions/cancel/excerpt.h"

namespace unmill::proof {
namespace {

using namespace cancelling;

/// Spread over a face, and just inside its edges, where shadows fall first.
std::vector<Axis> probes_on(const Solid& crust, FaceId face) {
    constexpr double inset = 0.02;
    constexpr std::size_t spread = 10;
    const FaceQuery query(crust, face);
    std::vector<Axis> probes = query.samples(spread);
    const Surface& surface = crust.surface_of(face);
    for (const HalfedgeId side : crust.halfedges_of(face)) {
        for (const double fraction : {0.07, 0.36, 0.64, 0.93}) {
            const Axis at = along(crust, side, fraction);
            const Vec3 normal = outward_normal(crust, face, at.origin);
            const Vec3 near = at.origin + inset * query.box().sizes().maxCoeff() * normal.cross(at.direction);
            const Vec3 point = point_at(surface, parameters_of(surface, near));
            if (query.locate(point) == Location::inside)
                probes.push_back({point, outward_normal(crust, face, point)});
        }
    }
    return probes;
}

/// Where each ray first meets the part. Only the faces that a ray may cross are prepared for the search.
std::vector<std::optional<Hit>> first_hits(const Workpiece& part, const std::vector<Axis>& rays) {
    const Solid& solid = part.solid();
    const Interval reach{4 * solid.tolerance().length(), infinity};
    Box swept;
    for (const Axis& ray : rays)
        if (const Interval inside = clip(part.box(), ray, reach); !inside.empty())
            swept.extend(ray.at(inside.low)).extend(ray.at(inside.high));
    std::vector<FaceId> faces = part.faces_near(swept);
    std::erase_if(faces, [&](FaceId face) {
        return std::ranges::none_of(rays, [&](const Axis& ray) {
            const Interval inside = clip(part.box_of(face), ray, reach);
            const Surface& surface = solid.surface_of(face);
            return !inside.empty() && (!is_analytic(surface) || !crossings_of(surface, ray, inside).empty());
        });
    });
    std::vector<std::optional<Hit>> found(rays.size());
    if (faces.empty()) return found;
    const Excerpt excerpt = excerpt_of(part, std::move(faces), swept, solid.tolerance());
    const SolidQuery query(excerpt.sheet);
    for (std::size_t i = 0; i < rays.size(); ++i) {
        const std::vector<Hit> hits = query.hits(rays[i], reach);
        const auto first = std::ranges::find_if(hits, [&](const Hit& hit) {
            return !hit.on_edge && std::abs(hit.normal.dot(rays[i].direction)) > upright;
        });
        if (first != hits.end()) found[i] = *first;
    }
    return found;
}

/// From the open air in front of each probe, at some shares of the way to what faces it.
std::vector<Axis> rays_beside(const Workpiece& part, const std::vector<Axis>& probes, const Vec3& way_out) {
    const std::vector<std::optional<Hit>> opposite = first_hits(part, probes);
    std::vector<Axis> rays;
    for (std::size_t i = 0; i < probes.size(); ++i) {
        if (opposite[i] && opposite[i]->normal.dot(probes[i].direction) > 0)
            continue;  // it starts in material
        const double room = opposite[i] ? opposite[i]->distance : part.box().diagonal().norm();
        for (const double share : {0.001, 0.1, 0.5}) rays.push_back({probes[i].at(share * room), way_out});
    }
    return rays;
}

}  // namespace

std::optional<Vec3> obstacle_to(const Workpiece& part, const Lamina& lamina, const Vec3& direction,
                                bool undercut) {
    std::vector<Axis> rays;
    for (const FaceId face : lamina.crust.faces()) {
        if (face.index() < lamina.feature.size()) continue;
        const auto* plane = std::get_if<Plane>(&lamina.crust.surface_of(face));
        if (!undercut && plane != nullptr &&
            (lamina.crust[face].reversed ? -1 : 1) * plane->frame.z.dot(direction) > -upright)
            continue;
        for (const Axis& probe : probes_on(lamina.crust, face))
            if (undercut || probe.direction.dot(direction) < -upright)
                rays.push_back(undercut ? probe : Axis{probe.origin, -direction});
    }
    if (undercut) rays = rays_beside(part, rays, -direction);
    const std::vector<std::optional<Hit>> hits = first_hits(part, rays);
    const auto is_blocked = [](const std::optional<Hit>& hit) { return hit.has_value(); };
    const auto blocked = std::ranges::find_if(hits, is_blocked);
    if (blocked == hits.end() || (undercut && !std::ranges::all_of(hits, is_blocked))) return std::nullopt;
    return rays[static_cast<std::size_t>(blocked - hits.begin())].at(blocked->value_or(Hit{}).distance);
}

}  // namespace unmill::proof
