#include "brep/topology/mirror.h"

#include "brep/geometry/intersection/branch.h"

namespace unmill {
namespace {

/// Whether the normal of a surface's mirror image is the reverse of its mirrored normal. It is not where an
/// angle is a parameter, since that then runs the other way.
bool turns_inside_out(const Surface& surface) {
    if (const auto* offset = std::get_if<OffsetSurface>(&surface))
        return !std::holds_alternative<RevolvedSurface>(offset->basis);
    return std::holds_alternative<NurbsSurface>(surface) || std::holds_alternative<ExtrudedSurface>(surface);
}

/// Makes a mirrored frame right-handed again.
void mend_hand(Surface& surface) {
    if (auto* offset = std::get_if<OffsetSurface>(&surface); offset != nullptr && turns_inside_out(surface))
        offset->distance = -offset->distance;
    std::visit(
        [](auto& kind) {
            if constexpr (requires { kind.frame; }) kind.frame.y = -kind.frame.y;
        },
        surface);
}

/// Its points keep their parameters.
void mend_hand(Curve& curve) {
    if (auto* meeting = std::get_if<IntersectionCurve>(&curve)) {
        Branch branch = *meeting->branch;
        for (Surface& surface : branch.surfaces) mend_hand(surface);
        meeting->branch = std::make_shared<const Branch>(std::move(branch));
    }
    std::visit(
        [](auto& kind) {
            if constexpr (requires { kind.frame; }) kind.frame.z = -kind.frame.z;
        },
        curve);
}

/// Each face takes the other halfedge of each of its edges.
void reverse_loops(Solid& solid) {
    for (const EdgeId id : solid.edges()) {
        const std::array<Halfedge, 2> old = solid[id].sides;
        for (std::size_t i = 0; i < old.size(); ++i) {
            const Halfedge& other = old[1 - i];
            solid.edit(id).sides[i] = {old[i].origin, twin(other.previous), twin(other.next), other.loop};
        }
    }
    for (const LoopId loop : solid.loops())
        if (solid[loop].halfedge) solid.edit(loop).halfedge = twin(solid[loop].halfedge);
}

}  // namespace

Solid moved_or_mirrored(Solid solid, const Transform& motion) {
    solid = transformed(std::move(solid), motion);
    if (motion.linear().determinant() > 0) return solid;
    for (const CurveId curve : solid.all<Curve>().ids()) mend_hand(solid.edit(curve));
    for (const SurfaceId surface : solid.all<Surface>().ids()) mend_hand(solid.edit(surface));
    for (const FaceId face : solid.faces())
        if (turns_inside_out(solid.surface_of(face))) solid.edit(face).reversed = !solid[face].reversed;
    reverse_loops(solid);
    return solid;
}

}  // namespace unmill
