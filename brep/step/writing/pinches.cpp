#include "brep/step/writing/pinches.h"

#include "brep/topology/euler.h"

namespace unmill::step_writer {
namespace {

bool is_pinched(const Solid& solid, LoopId loop) {
    std::vector<std::array<double, 3>> corners;
    for (const HalfedgeId side : solid.halfedges_of(loop)) {
        const Vec3& point = solid[solid.origin(side)].point;
        corners.push_back({point.x(), point.y(), point.z()});
    }
    std::ranges::sort(corners);
    return std::ranges::adjacent_find(corners) != corners.end();
}

}  // namespace

void spell_out_pinches(Solid& solid) {
    for (const LoopId loop : solid.loops()) {
        if (!is_pinched(solid, loop)) continue;
        for (const HalfedgeId side : to_vector(solid.halfedges_of(loop))) {
            if (solid[solid.origin(side)].point != solid[solid.target(side)].point) continue;
            const double middle = solid[edge_of(side)].range.middle();
            split_edge(solid, edge_of(side), middle, point_at(solid.curve_of(edge_of(side)), middle));
        }
    }
}

}  // namespace unmill::step_writer
