#include "views/manufacturing/proof/lids.h"

#include <optional>

namespace unmill::proof {
namespace {

/// The surface that a line along `ruling` sweeps as it follows an edge from its middle, turning with a
/// circle.
std::optional<Surface> ruled_along(const Solid& solid, HalfedgeId side, const Vec3& ruling) {
    const Curve& curve = solid.curve_of(edge_of(side));
    const Axis at = along(solid, side, 0.5);
    if (at.direction.cross(ruling).norm() <= Tolerance::tangency) return std::nullopt;
    if (std::holds_alternative<Line>(curve))
        return Plane{Frame::from(at.origin, at.direction.cross(ruling), at.direction)};
    const auto* circle = std::get_if<Circle>(&curve);
    if (circle == nullptr) return std::nullopt;
    const Frame& frame = circle->frame;
    if (std::abs(ruling.dot(frame.z)) <= Tolerance::tangency) return Plane{frame};
    if (ruling.cross(frame.z).norm() <= Tolerance::tangency) return Cylinder{frame, circle->radius};
    if (!Tolerance::perpendicular(ruling, at.direction)) return std::nullopt;
    const double slope = ruling.dot(frame.axis().radial(at.origin).normalized()) / ruling.dot(frame.z);
    return Cone{Frame::from(frame.axis().at(-circle->radius / slope), std::copysign(1.0, slope) * frame.z),
                std::atan(std::abs(slope))};
}

template <class Ruling>
std::vector<Lid> lids_along(const Solid& solid, const std::vector<HalfedgeId>& edges,
                            const Ruling& ruling_at) {
    std::vector<Lid> lids;
    for (const HalfedgeId side : edges)
        if (std::optional<Surface> surface = ruled_along(solid, side, ruling_at(side)))
            lids.push_back({std::move(*surface), solid.face_of(side)});
    return lids;
}

}  // namespace

std::vector<Lid> square_lids(const Solid& solid, const std::vector<HalfedgeId>& edges) {
    return lids_along(solid, edges, [&](HalfedgeId side) {
        return outward_normal(solid, solid.face_of(side), along(solid, side, 0.5).origin);
    });
}

std::vector<Lid> upright_lids(const Solid& solid, const std::vector<HalfedgeId>& edges,
                              const Vec3& direction) {
    std::vector<Lid> lids = lids_along(solid, edges, [&](HalfedgeId /*side*/) { return direction; });
    std::erase_if(lids, [](const Lid& lid) { return std::holds_alternative<Cone>(lid.surface); });
    return lids;
}

}  // namespace unmill::proof
