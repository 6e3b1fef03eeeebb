#include <unordered_map>

#include "brep/cells/stages.h"
#include "brep/disjoint_sets.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/sewing/stitch.h"
#include "brep/topology/normalise.h"
#include "brep/topology/validate.h"

namespace unmill::cellular {
namespace {

/// Makes a patch of each facet with material on just one side, and an edge of each wedge of material.
/// At `slits` the wedges between are taken instead, which leaves the touched face whole.
class Skinner {
public:
    Skinner(const Complex& complex, const std::function<bool(CellFace)>& is_material,
            std::vector<ArcId> slits = {})
        : complex_(complex), is_material_(is_material), slits_(std::move(slits)) {}

    Solid run(const std::vector<ArcId>& arcs) {
        for (const ArcId arc : arcs) add_strands(arc);
        sort_distinct(rims_);
        for (const RimId rim : rims_) add_bound(complex_.rims[rim]);
        const UsesByStrand uses(work_);
        return stitch(std::move(work_), uses, complex_.tolerance);
    }

    /// What each face and edge of the result stands for.
    std::vector<FacetId> facets;
    std::vector<ArcId> edges;

private:
    static std::uint64_t key_of(ArcId arc, std::size_t fin) {
        return std::uint64_t{arc.index()} << 32U | fin;
    }

    /// The copy in `table` of what `key` names.
    template <class Key, class Row, class RowId>
    static RowId copy_of(std::unordered_map<Key, RowId>& copies, Key key, Table<Row>& table, const Row& row) {
        RowId& copy = copies[key];
        if (!copy) copy = table.add(row);
        return copy;
    }

    void add_strands(ArcId id) {
        const Arc& arc = complex_.arcs[id];
        boost::container::small_vector<std::pair<std::size_t, bool>, 8>
            skin;  // a fin, and whether it enters material
        for (std::size_t i = 0; i < arc.fins.size(); ++i) {
            const Fin& fin = arc.fins[i];
            const bool after = is_material_({complex_.facet_of(fin), fin.forward});
            if (after != is_material_({complex_.facet_of(fin), !fin.forward})) skin.emplace_back(i, after);
        }
        const auto point_of = [&](NodeId node) {
            return copy_of(points_, node.index(), work_.points, complex_.nodes[node].point);
        };
        for (std::size_t i = 0; i < skin.size(); ++i) {
            const auto& next = skin[(i + 1) % skin.size()];
            if (skin[i].second == next.second) refuse_at(complex_, arc, "the result does not close");
            rims_.push_back(arc.fins[skin[i].first].rim);
            if (skin[i].second == std::ranges::binary_search(slits_, id)) continue;
            const CurveId curve = copy_of(curves_, arc.curve.get(), work_.curves, *arc.curve);
            strands_[key_of(id, skin[i].first)] = strands_[key_of(id, next.first)] =
                work_.strands.add({{point_of(arc.ends[0]), point_of(arc.ends[1])}, curve, arc.range});
            edges.push_back(id);
        }
    }

    void add_bound(const Rim& rim) {
        PatchId& patch = patches_[rim.facet.index()];
        if (!patch) {
            const SurfaceId surface =
                copy_of(surfaces_, rim.carrier.index(), work_.surfaces, complex_.surface_of(rim.carrier));
            patch = work_.patches.add({surface, is_material_({rim.facet, true}), false, facets.size()});
            facets.push_back(rim.facet);
        }
        const BoundId bound = work_.bounds.add({patch, {}});
        for (const Step step : rim.steps) {
            const std::size_t fin = complex_.arcs[step.arc].fin_place(rim.carrier, step.forward);
            work_.uses.push_back({strands_.at(key_of(step.arc, fin)), bound, step.forward});
        }
        if (work_.patches[patch].reversed) reverse(std::span(work_.uses).last(rim.steps.size()));
    }

    const Complex& complex_;
    const std::function<bool(CellFace)>& is_material_;
    std::vector<ArcId> slits_;
    PatchSet work_;
    std::vector<RimId> rims_;
    std::unordered_map<std::uint64_t, StrandId> strands_;
    std::unordered_map<std::uint32_t, PointId> points_;
    std::unordered_map<std::uint32_t, PatchId> patches_;
    std::unordered_map<std::uint32_t, SurfaceId> surfaces_;
    std::unordered_map<const Curve*, CurveId> curves_;
};

/// An edge that merging cannot dissolve, and so can only join to others.
struct Crease {
    EdgeId edge;
    std::array<VertexId, 2> ends;
};

std::vector<Crease> creases_of(const Solid& solid) {
    std::vector<Crease> creases;
    for (const EdgeId edge : solid.edges()) {
        const Face &left = solid[solid.face_of(forward(edge))], &right = solid[solid.face_of(backward(edge))];
        if (left.surface != right.surface || left.reversed != right.reversed)
            creases.push_back({edge, {solid.origin(forward(edge)), solid.target(forward(edge))}});
    }
    return creases;
}

/// Merges faces and edges, and tells what has become of each edge: creases that met at a vertex which has
/// gone are now one.
std::vector<EdgeId> merge(Solid& solid) {
    const std::vector<Crease> creases = creases_of(solid);
    merge_faces_and_edges(solid);
    std::vector<EdgeId> survivors(solid.all<Edge>().capacity());
    DisjointSets joined(survivors.size());
    SideArray<VertexId, EdgeId> first_at(solid.all<Vertex>().capacity());
    for (const Crease& crease : creases) {
        for (const VertexId end : crease.ends) {
            if (solid.all<Vertex>().contains(end)) continue;
            if (!first_at[end]) first_at[end] = crease.edge;
            joined.unite(first_at[end].index(), crease.edge.index());
        }
    }
    for (const EdgeId edge : solid.edges()) survivors[joined.find(edge.index())] = edge;
    for (std::size_t i = 0; i < survivors.size(); ++i) survivors[i] = survivors[joined.find(i)];
    return survivors;
}

/// The arcs of loops without area, which are left where an edge touches the inside of a face.
std::vector<ArcId> slits_of(const Solid& solid, const std::vector<ArcId>& arcs,
                            const std::vector<EdgeId>& survivors) {
    std::map<LoopId, std::vector<std::size_t>> doubled;
    for (std::size_t i = 1; i < arcs.size(); ++i) {
        if (arcs[i - 1] != arcs[i] || !survivors[i - 1] || !survivors[i]) continue;
        for (const Halfedge& first : solid[survivors[i - 1]].sides)
            for (const Halfedge& second : solid[survivors[i]].sides)
                if (first.loop == second.loop)
                    doubled[first.loop].insert(doubled[first.loop].end(), {i - 1, i});
    }
    std::vector<ArcId> slits;
    for (const auto& entry : doubled) {
        const auto is_doubled = [&](HalfedgeId side) {
            return std::ranges::any_of(entry.second,
                                       [&](std::size_t i) { return survivors[i] == edge_of(side); });
        };
        if (std::ranges::all_of(to_vector(solid.halfedges_of(entry.first)), is_doubled))
            for (const std::size_t i : entry.second) slits.push_back(arcs[i]);
    }
    sort_distinct(slits);
    return slits;
}

void trace_edges(const Complex& complex, const std::vector<ArcId>& arcs, const std::vector<EdgeId>& survivors,
                 Combination& result) {
    result.edge_origins.resize(arcs.size());
    for (std::size_t i = 0; i < arcs.size(); ++i)
        for (const OperandEdge origin : complex.arcs[arcs[i]].edges)
            if (survivors[i] && origin.edge) result.edge_origins[survivors[i]].push_back(origin);
    for (const EdgeId edge : result.solid.edges()) sort_distinct(result.edge_origins[edge]);
}

/// Until now, the sources of a face are places in `facets`.
void trace_faces(const Complex& complex, const std::vector<FacetId>& facets, Combination& result) {
    result.face_origins.resize(facets.size());
    for (const FaceId face : result.solid.faces()) {
        std::vector<OperandFace>& origins = result.face_origins[face];
        for (const EntityNumber place : result.solid.sources(face))
            std::ranges::copy(complex.facets[facets[place]].owners.faces, std::back_inserter(origins));
        sort_distinct(origins);
        std::vector<EntityNumber> numbers;
        for (const OperandFace origin : origins)
            std::ranges::copy(complex.operands[origin.operand].shape->solid.sources(origin.face),
                              std::back_inserter(numbers));
        sort_distinct(numbers);
        result.solid.set_sources(face, std::move(numbers));
    }
}

Combination merged_skin(const Complex& complex, const std::vector<ArcId>& arcs,
                        const std::function<bool(CellFace)>& is_material, const std::vector<ArcId>& slits) {
    Skinner skinner(complex, is_material, slits);
    Combination result{skinner.run(arcs), {}, {}};
    const std::vector<EdgeId> survivors = merge(result.solid);
    if (slits.empty())
        if (const auto found = slits_of(result.solid, skinner.edges, survivors); !found.empty())
            return merged_skin(complex, arcs, is_material, found);
    trace_edges(complex, skinner.edges, survivors, result);
    trace_faces(complex, skinner.facets, result);
    return result;
}

}  // namespace

Solid boundary_of(const Complex& complex, const std::vector<ArcId>& arcs,
                  const std::function<bool(CellFace)>& is_material) {
    return Skinner(complex, is_material).run(arcs);
}

Combination assemble(const Complex& complex, const std::vector<ArcId>& arcs,
                     const std::function<bool(CellFace)>& is_material) {
    Combination result = merged_skin(complex, arcs, is_material, {});
    Solid& solid = result.solid;
    if (solid.all<Shell>().size() > 1)
        for (const ShellId shell : solid.shells())
            solid.edit(shell).is_void = mass_of(solid, shell).volume < 0;
    if (const Flaws flaws = flaws_of(solid); !flaws.empty())
        throw Refusal(RefusalKind::unsupported, "the result fails its check: " + flaws.front());
    return result;
}

}  // namespace unmill::cellular
