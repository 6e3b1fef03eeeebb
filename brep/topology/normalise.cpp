#include "brep/topology/normalise.h"

#include <map>

#include "brep/geometry/compare.h"
#include "brep/topology/euler.h"
#include "brep/topology/normalise_geometry.h"

namespace unmill {
namespace {

/// A free-form surface may meet itself without closing exactly. Its parameters jump there, so the edge stays.
bool is_on_border(const Solid& solid, EdgeId edge, const Surface& surface) {
    if (is_analytic(surface)) return false;
    const ParameterSpace space = parameter_space(surface);
    if (space.u_wraps && space.v_wraps) return false;
    const Vec2 uv = parameters_of(surface, along(solid, forward(edge), 0.5).origin);
    const auto at_end = [](double t, Interval range, bool wraps) {
        constexpr double share = 1e-3;
        return !wraps && std::isfinite(range.length()) && !range.contains(t, -share * range.length());
    };
    return at_end(uv.x(), space.u, space.u_wraps) || at_end(uv.y(), space.v, space.v_wraps);
}

void dissolve_inner_edges(Solid& solid) {
    // Sources are set aside until the end: sorting them at each merge would be quadratic on a faceted plane.
    std::map<FaceId, std::vector<EntityNumber>> gathered;
    const auto sources_of = [&](FaceId face) -> std::vector<EntityNumber>& {
        const auto [entry, is_new] = gathered.try_emplace(face, solid.sources(face));
        if (is_new) solid.set_sources(face, {});
        return entry->second;
    };
    for (const EdgeId edge : solid.edges()) {
        HalfedgeId side = forward(edge);
        const Face &left = solid[solid.face_of(side)], &right = solid[solid.face_across(side)];
        if (left.surface != right.surface || left.reversed != right.reversed) continue;
        if (is_on_border(solid, edge, solid[left.surface])) continue;
        if (solid.face_of(side) != solid.face_across(side)) {
            if (sources_of(solid.face_of(side)).size() > sources_of(solid.face_across(side)).size())
                side = twin(side);
            std::ranges::copy(sources_of(solid.face_of(side)),
                              std::back_inserter(sources_of(solid.face_across(side))));
            gathered.erase(solid.face_of(side));
        }
        dissolve_edge(solid, side);
    }
    for (auto& [face, numbers] : gathered) solid.set_sources(face, std::move(numbers));
}

void drop_lone_vertices(Solid& solid) {
    for (const LoopId loop : solid.loops())
        if (!solid[loop].halfedge) kill_vertex_ring(solid, loop);
}

/// Stretches the edge of `kept` over the next one, if its curve carries on along that.
bool extend_over_next(Solid& solid, HalfedgeId kept) {
    const HalfedgeId gone = solid[kept].next;
    const Curve& curve = solid.curve_of(edge_of(kept));
    if (!same_curve(curve, solid.curve_of(edge_of(gone)), rough_box(solid, edge_of(gone)),
                    identity_gap(solid)))
        return false;
    if (along(solid, kept, 1).direction.dot(along(solid, gone, 0).direction) <= 0) return false;

    Interval range = solid[edge_of(kept)].range;
    double& moving = is_forward(kept) ? range.high : range.low;
    const double fixed = is_forward(kept) ? range.low : range.high, sign = is_forward(kept) ? 1 : -1;
    const std::optional<double> period = period_of(curve);
    const double reached = parameter_of(curve, solid[solid.target(gone)].point);
    if (period && solid.target(gone) == solid.origin(kept))
        moving = fixed + sign * *period;
    else
        moving = period ? unwrapped(reached, moving + sign * solid[edge_of(gone)].range.length(), *period)
                        : reached;

    std::array ends{solid.origin(kept), solid.target(gone)};
    if (!is_forward(kept)) std::swap(ends[0], ends[1]);
    // An open curve may come back to its start, where it does not carry on.
    if (range.length() <= solid[edge_of(kept)].range.length()) return false;
    if (range.length() > period.value_or(infinity) + Tolerance::angle) return false;
    if (!can_carry(solid, edge_of(kept), curve, range, ends)) return false;
    join_edges(solid, kept, range);
    return true;
}

void join_edges_on_one_curve(Solid& solid) {
    for (const VertexId vertex : solid.vertices()) join_edges_at(solid, vertex);
}

}  // namespace

void join_edges_at(Solid& solid, VertexId vertex) {
    const HalfedgeId first = solid[vertex].halfedge, second = solid[twin(first)].next;
    if (edge_of(first) == edge_of(second) || solid[twin(second)].next != first) return;
    // The longer edge's curve is the better defined.
    const bool first_is_longer =
        solid[edge_of(first)].range.length() >= solid[edge_of(second)].range.length();
    if (!extend_over_next(solid, twin(first_is_longer ? first : second)))
        extend_over_next(solid, twin(first_is_longer ? second : first));
}

void merge_faces_and_edges(Solid& solid) {
    dissolve_inner_edges(solid);
    join_edges_on_one_curve(solid);
    drop_unused_geometry(solid);
}

Solid normalise(Solid solid) {
    drop_lone_vertices(solid);
    simplify_surfaces(solid);
    share_surfaces(solid);
    dissolve_inner_edges(solid);
    simplify_curves(solid);
    join_edges_on_one_curve(solid);
    drop_unused_geometry(solid);
    return solid;
}

}  // namespace unmill
