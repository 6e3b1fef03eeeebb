#include "brep/topology/solid.h"

namespace unmill {

std::vector<HalfedgeId> Solid::halfedges_of(FaceId face) const {
    constexpr std::size_t usual_count = 8;
    std::vector<HalfedgeId> sides;
    sides.reserve(usual_count);
    for (const LoopId loop : loops_of(face))
        for (const HalfedgeId side : halfedges_of(loop)) sides.push_back(side);
    return sides;
}

const std::vector<EntityNumber>& Solid::sources(FaceId face) const {
    static const std::vector<EntityNumber> none;
    const auto& numbers = std::get<SourceTable>(tables_);
    return numbers.contains(face) ? numbers[face] : none;
}

void Solid::set_sources(FaceId face, std::vector<EntityNumber> numbers) {
    auto& all_numbers = std::get<SourceTable>(tables_);
    while (all_numbers.capacity() <= face.index()) all_numbers.add({});
    std::sort(numbers.begin(), numbers.end());
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
    all_numbers.edit(face) = std::move(numbers);
}

void Solid::attach(LoopId loop, FaceId face) {
    const LoopId first = (*this)[face].loop;
    const LoopId last = first ? (*this)[first].previous : loop;
    Loop& added = edit(loop);
    added.face = face;
    added.next = first ? first : loop;
    added.previous = last;
    if (first) {
        edit(last).next = loop;
        edit(first).previous = loop;
    } else {
        edit(face).loop = loop;
    }
}

void Solid::detach(LoopId loop) {
    const Loop old = (*this)[loop];
    edit(old.previous).next = old.next;
    edit(old.next).previous = old.previous;
    if ((*this)[old.face].loop == loop) edit(old.face).loop = old.next == loop ? LoopId() : old.next;
}

Axis along(const Solid& solid, HalfedgeId side, double fraction) {
    const Edge& edge = solid[edge_of(side)];
    const bool ahead = is_forward(side);
    const CurvePoint at = evaluate(solid[edge.curve], edge.range.at(ahead ? fraction : 1 - fraction));
    return {at.point, (ahead ? 1 : -1) * at.first.normalized()};
}

Vec3 outward_normal(const Solid& solid, FaceId face, const Vec3& point) {
    return (solid[face].reversed ? -1 : 1) * normal_near(solid.surface_of(face), point);
}

Solid transformed(Solid solid, const Transform& motion) {
    for (const VertexId vertex : solid.vertices()) solid.edit(vertex).point = motion * solid[vertex].point;
    for (const CurveId curve : solid.all<Curve>().ids())
        solid.edit(curve) = transformed(solid[curve], motion);
    for (const SurfaceId surface : solid.all<Surface>().ids())
        solid.edit(surface) = transformed(solid[surface], motion);
    return solid;
}

}  // namespace unmill
