#include "brep/measure/solid_query.h"

#include "brep/geometry/ray.h"
#include "brep/parallel.h"

namespace unmill {

SolidQuery::SolidQuery(const Solid& solid)
    : solid_(&solid),
      ids_(to_vector(solid.faces())),
      faces_(ids_.size()),
      slots_(solid.all<Face>().capacity()) {
    std::vector<Box> boxes(ids_.size());
    for_each_in_parallel(ids_.size(), ItemCost::microsecond, [&](std::size_t slot) {
        slots_[ids_[slot]] = static_cast<std::uint32_t>(slot);
        boxes[slot] = faces_[slot].emplace(solid, ids_[slot]).box();
    });
    for (const Box& box : boxes) box_.extend(box);
    tree_ = BoxTree(boxes);
}

Location SolidQuery::locate(const Vec3& point) const {
    for (const FaceId face : faces_near(Box(point))) {
        if (distance_to(solid_->surface_of(face), point) <= solid_->tolerance().length() &&
            (*this)[face].locate(point) != Location::outside)
            return Location::boundary;
    }
    // The first face that a ray meets tells its side, unless the ray meets it at an edge or grazes it.
    constexpr int most_rays = 16;
    bool leaves = false;
    for (int i = 1; i <= most_rays; ++i) {
        const Vec3 direction = Vec3(std::sin(1.1 * i), std::cos(2.3 * i), std::sin(3.7 * i)).normalized();
        const std::optional<Hit> hit = first_hit({point, direction});
        if (!hit) return Location::outside;
        leaves = hit->normal.dot(direction) > 0;
        if (!hit->on_edge && std::abs(hit->normal.dot(direction)) > Tolerance::tangency) break;
    }
    return leaves ? Location::inside : Location::outside;
}

std::optional<Hit> SolidQuery::first_hit(const Axis& ray, Interval reach) const {
    std::optional<Hit> first;
    const RayClipper clipper(ray);
    tree_.search([&](const Box& box) { return clipper.meets(box, reach); },
                 [&](std::uint32_t slot) {
                     for (const Hit& hit : faces_[slot]->hits(ray, reach)) {
                         if (hit.distance > reach.high) continue;
                         first = hit;
                         reach.high = hit.distance;
                     }
                     return true;
                 });
    return first;
}

std::vector<Hit> SolidQuery::hits(const Axis& ray, Interval reach) const {
    std::vector<Hit> found;
    const RayClipper clipper(ray);
    tree_.search([&](const Box& box) { return clipper.meets(box, reach); },
                 [&](std::uint32_t slot) {
                     for (const Hit& hit : faces_[slot]->hits(ray, reach)) found.push_back(hit);
                     return true;
                 });
    std::ranges::sort(found, {}, &Hit::distance);
    return found;
}

bool SolidQuery::is_blocked(const Axis& ray, Interval reach) const {
    bool blocked = false;
    const RayClipper clipper(ray);
    tree_.search([&](const Box& box) { return clipper.meets(box, reach); },
                 [&](std::uint32_t slot) {
                     blocked = faces_[slot]->blocks(ray, reach);
                     return !blocked;
                 });
    return blocked;
}

std::vector<FaceId> SolidQuery::faces_near(const Box& box) const {
    std::vector<FaceId> found;
    tree_.search([&](const Box& other) { return other.intersects(box); },
                 [&](std::uint32_t slot) {
                     found.push_back(ids_[slot]);
                     return true;
                 });
    return found;
}

}  // namespace unmill
