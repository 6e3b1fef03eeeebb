#include "regions/cancel/digest.h"

#include <bit>

namespace unmill::cancelling {
namespace {

/// Of numbers in their order. Such digests are summed where the order does not matter.
std::uint64_t scrambled(std::initializer_list<double> numbers) {
    constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;
    std::uint64_t digest = 0;
    for (const double number : numbers) {
        // Adding zero takes the sign off a zero.
        digest =
            (digest + std::bit_cast<std::uint64_t>(std::rint(number / Tolerance::finest) + 0.0) + 1) * odd;
        digest = (digest ^ digest >> 32U) * odd;
        digest ^= digest >> 32U;
    }
    return digest;
}

std::uint64_t scrambled(const Vec3& first, const Vec3& second, double role) {
    return scrambled({first.x(), first.y(), first.z(), second.x(), second.y(), second.z(), role});
}

/// An analytic surface is told by how far it is from some points that are nowhere special.
std::uint64_t scrambled(const Surface& surface, double role) {
    return scrambled({static_cast<double>(surface.index()), distance_to(surface, {13.7, -5.9, 8.3}),
                      distance_to(surface, {-7.1, 11.3, 3.7}), distance_to(surface, {2.9, 6.1, -17.3}),
                      role});
}

}  // namespace

std::uint64_t digest_of(const Site& site) {
    const Solid& solid = site.part.solid();
    std::uint64_t digest = scrambled(site.region.min(), site.region.max(), site.reach) +
                           scrambled({site.tolerance.length(), site.fills_stock ? 1.0 : 0.0});
    for (const Lid& lid : site.leeway.lids) digest += scrambled(lid.surface, 0);
    for (const FaceId face : site.neighbours)
        if (is_analytic(solid.surface_of(face)))
            digest += scrambled(solid.surface_of(face), solid[face].reversed ? -1 : 1);
    for (const LoopId loop : site.part.loops_near(site.excerpted)) {
        if (!holds(site.neighbours, solid[loop].face)) continue;
        for (const HalfedgeId side : solid.halfedges_of(loop)) {
            const Vec3 &start = solid[solid.origin(side)].point, &end = solid[solid.target(side)].point;
            const double role = holds(site.feature, solid.face_across(side)) ? 1 : 0;
            if (!std::holds_alternative<Line>(solid.curve_of(edge_of(side)))) {
                digest += scrambled(start, along(solid, side, 0.5).origin, role);
            } else if (Box(start).extend(end).intersects(site.excerpted)) {
                digest += scrambled(start, end, role);
            }
        }
    }
    return digest;
}

}  // namespace unmill::cancelling
