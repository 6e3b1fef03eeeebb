#include "regions/cancel/crust.h"

#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/sewing/stitch.h"
#include "brep/topology/normalise.h"
#include "brep/topology/validate.h"

namespace unmill {
namespace cancelling {
namespace {

using namespace cellular;

class Baker {
public:
    Baker(const Solid& solid, const std::vector<FaceId>& feature) : solid_(solid), feature_(feature) {}

    Solid across(const std::vector<LoopId>& loops) {
        add_feature();
        for (const LoopId loop : loops) add_backwards(loop, add_patch(solid_[loop].face, false));
        return finish();
    }

    Solid over(const Layout& layout, const Facings& facings, const std::vector<FacetId>& changed) {
        split_boundary(layout);
        add_feature();
        std::map<CarrierId, SurfaceId> surfaces;
        for (const FacetId id : changed) {
            const Tile& tile = layout.tiles[id];
            SurfaceId& surface = surfaces[tile.carrier];
            if (!surface) surface = work_.surfaces.add(layout.complex.surface_of(tile.carrier));
            const PatchId patch = work_.patches.add({surface, facings[id] < tile.facing});
            for (const RimId rim : tile.rims) {
                const BoundId bound = work_.bounds.add({patch, {}});
                const std::vector<Step>& steps = layout.complex.rims[rim].steps;
                for (const Step step : steps)
                    work_.uses.push_back({strand_of(layout, step.arc), bound, step.forward});
                if (work_.patches[patch].reversed) reverse(std::span(work_.uses).last(steps.size()));
            }
        }
        return finish();
    }

private:
    /// A strand along an edge, with its place there and whether it runs the edge's way.
    using Course = std::tuple<double, StrandId, bool>;

    StrandId add_strand(const Curve& curve, Interval range, const Vec3& start, const Vec3& end) {
        return work_.strands.add(
            {{work_.points.add(start), work_.points.add(end)}, work_.curves.add(curve), range});
    }

    StrandId strand_of(const Layout& layout, ArcId id) {
        const Arc& arc = layout.complex.arcs[id];
        StrandId& strand = strands_[id];
        if (!strand)
            strand = add_strand(*arc.curve, arc.range, layout.complex.nodes[arc.ends[0]].point,
                                layout.complex.nodes[arc.ends[1]].point);
        return strand;
    }

    void split_boundary(const Layout& layout) {
        for (const ArcId arc : layout.complex.arcs.ids()) {
            for (const auto& [side, ahead] : layout.sides[arc]) {
                if (!holds(feature_, solid_.face_across(side))) continue;
                const EdgeId edge = edge_of(side);
                const double place = parameter_of(solid_.curve_of(edge),
                                                  layout.complex.arcs[arc].at(0.5).point, solid_[edge].range);
                courses_[edge].emplace_back(place, strand_of(layout, arc), ahead == is_forward(side));
            }
        }
        for (auto& entry : courses_) std::ranges::sort(entry.second);
    }

    PatchId add_patch(FaceId face, bool turned) {
        SurfaceId& surface = surfaces_[solid_[face].surface];
        if (!surface) surface = work_.surfaces.add(solid_.surface_of(face));
        return work_.patches.add({surface, solid_[face].reversed != turned});
    }

    void add_backwards(LoopId loop, PatchId patch) {
        const BoundId bound = work_.bounds.add({patch, {}});
        const std::size_t start = work_.uses.size();
        for (const HalfedgeId side : solid_.halfedges_of(loop)) {
            const EdgeId edge = edge_of(side);
            std::vector<Course>& courses = courses_[edge];
            if (courses.empty())
                courses.emplace_back(0,
                                     add_strand(solid_.curve_of(edge), solid_[edge].range,
                                                solid_[solid_.origin(forward(edge))].point,
                                                solid_[solid_.target(forward(edge))].point),
                                     true);
            for (const auto& [place, strand, ahead] : courses) work_.uses.push_back({strand, bound, ahead});
            if (!is_forward(side)) reverse(std::span(work_.uses).last(courses.size()));
        }
        reverse(std::span(work_.uses).subspan(start));
    }

    void add_feature() {
        for (const FaceId face : feature_) {
            const PatchId patch = add_patch(face, true);
            for (const LoopId loop : solid_.loops_of(face)) add_backwards(loop, patch);
        }
    }

    Solid finish() {
        std::vector<int> balance(work_.strands.capacity());
        for (const Use& use : work_.uses) balance[use.strand.index()] += use.forward ? 1 : -1;
        if (std::ranges::any_of(balance, [](int excess) { return excess != 0; }))
            throw Refusal(RefusalKind::unsupported, "an edge at its boundary is shorter than the tolerance");
        const UsesByStrand uses(work_);
        Solid crust = stitch(std::move(work_), uses, solid_.tolerance());
        for (const FaceId face : crust.faces())
            crust.set_sources(face, face.index() < feature_.size() ? solid_.sources(feature_[face.index()])
                                                                   : std::vector<EntityNumber>());
        return crust;
    }

    const Solid& solid_;
    const std::vector<FaceId>& feature_;
    PatchSet work_;
    std::map<ArcId, StrandId> strands_;
    std::map<EdgeId, std::vector<Course>> courses_;
    std::map<SurfaceId, SurfaceId> surfaces_;
};

void turn_inside_out(Solid& solid) {
    const Solid before = solid;
    for (const FaceId face : solid.faces()) solid.edit(face).reversed = !before[face].reversed;
    for (const LoopId loop : solid.loops()) {
        solid.edit(loop).halfedge = twin(before[loop].halfedge);
        for (const HalfedgeId side : before.halfedges_of(loop))
            solid.edit(twin(side)) = {before.target(side), twin(before[side].previous),
                                      twin(before[side].next), loop};
    }
}

}  // namespace

Solid crust_of(const Site& site, const Layout& layout, const Facings& facings,
               const std::vector<FacetId>& changed) {
    return Baker(site.part.solid(), site.feature).over(layout, facings, changed);
}

Solid crust_of(const Solid& solid, const std::vector<FaceId>& feature, const std::vector<LoopId>& loops) {
    return Baker(solid, feature).across(loops);
}

}  // namespace cancelling

Solid volume_of(const Lamina& lamina) {
    if (lamina.is_mixed)
        throw Refusal(RefusalKind::bad_request,
                      "the feature both adds and takes material, so it has no one volume");
    Solid volume = lamina.crust;
    if (lamina.gain < 0) cancelling::turn_inside_out(volume);
    merge_faces_and_edges(volume);
    if (volume.all<Shell>().size() > 1)
        for (const ShellId shell : volume.shells())
            volume.edit(shell).is_void = mass_of(volume, shell).volume < 0;
    // Its edges are the part's, from before the cancel and after it, and were checked against their faces
    // there.
    if (const Flaws flaws = topology_flaws(volume); !flaws.empty())
        throw Refusal(RefusalKind::unsupported, "the feature's volume fails its check: " + flaws.front());
    return volume;
}

}  // namespace unmill
