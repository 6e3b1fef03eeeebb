#include "brep/sewing/make_solid.h"

#include <fmt/core.h>

#include "brep/disjoint_sets.h"
#include "brep/measure/solid_query.h"
#include "brep/refusal.h"
#include "brep/sewing/orient.h"
#include "brep/sewing/sew.h"
#include "brep/sewing/stitch.h"

namespace unmill {
namespace {

std::string describe(const PatchSet& work, const Opening& opening) {
    return fmt::format("face #{} has a free edge at ({:.6g}, {:.6g}, {:.6g})",
                       work.patches[opening.patch].source, opening.point.x(), opening.point.y(),
                       opening.point.z());
}

using Group = Id<PatchSet>;

struct Grouping {
    SideArray<PatchId, Group> groups;
    std::size_t count = 0;
};

/// The connected sets of patches that have no opening.
Grouping closed_parts(const PatchSet& work, const UsesByStrand& uses, const std::vector<Opening>& openings) {
    DisjointSets connected(work.patches.capacity());
    for (const Use& use : work.uses)
        connected.unite(work.patch_of(use).index(), work.patch_of(work.uses[uses[use.strand][0]]).index());
    std::vector<bool> is_open(work.patches.capacity());
    for (const Opening& opening : openings) is_open[connected.find(opening.patch.index())] = true;

    SideArray<PatchId, Group> groups(work.patches.capacity());
    std::size_t count = 0;
    for (const PatchId patch : work.patches.ids()) {
        const PatchId first(connected.find(patch.index()));
        if (!is_open[first.index()]) groups[patch] = first == patch ? Group(count++) : groups[first];
    }
    return {groups, count};
}

std::vector<Solid> solids_of(const PatchSet& work, const Grouping& grouping,
                             std::vector<std::string>& notes) {
    std::vector<Solid> solids;
    for (PatchSet& part : divide(work, grouping.groups, grouping.count))
        solids.push_back(make_solid(std::move(part), notes));
    return solids;
}

/// For each solid, the others that it is inside.
std::vector<std::vector<std::size_t>> nesting_of(const std::vector<Solid>& solids) {
    std::vector<std::vector<std::size_t>> around(solids.size());
    for (std::size_t outer = 0; solids.size() > 1 && outer < solids.size(); ++outer) {
        const SolidQuery query(solids[outer]);
        for (std::size_t inner = 0; inner < solids.size(); ++inner) {
            const Solid& solid = solids[inner];
            const auto is_inside = [&](const Vec3& point) {
                return query.box().contains(point) && query.locate(point) == Location::inside;
            };
            bool inside = inner != outer && (solid.all<Vertex>().size() > 0 ||
                                             is_inside(point_at(solid.surface_of(FaceId(0)), Vec2::Zero())));
            for (const VertexId vertex : solid.vertices()) inside = inside && is_inside(solid[vertex].point);
            if (inside) around[inner].push_back(outer);
        }
    }
    return around;
}

/// Gives each shell that is inside an odd number of others to the nearest of them, as a void.
bool gather_voids(PatchSet& work, Grouping& grouping, const std::vector<Solid>& solids) {
    const std::vector<std::vector<std::size_t>> around = nesting_of(solids);
    const auto depth = [&](std::size_t i) { return around[i].size(); };
    std::vector<Group> regrouped(solids.size());
    grouping.count = 0;
    for (std::size_t i = 0; i < solids.size(); ++i)
        if (depth(i) % 2 == 0) regrouped[i] = Group(grouping.count++);
    for (const PatchId patch : work.patches.ids()) {
        if (!grouping.groups[patch]) continue;
        const std::size_t i = grouping.groups[patch].index();
        work.patches.edit(patch).in_void = !regrouped[i];
        grouping.groups[patch] = regrouped[regrouped[i] ? i : std::ranges::max(around[i], {}, depth)];
        if (!grouping.groups[patch])
            throw Refusal(RefusalKind::invalid_solid, "closed surfaces cross one another");
    }
    return grouping.count < solids.size();
}

}  // namespace

Solid make_solid(PatchSet work, std::vector<std::string>& notes) {
    if (work.patches.size() == 0) throw Refusal(RefusalKind::invalid_solid, "it has no faces");
    UsesByStrand uses(work);
    if (!openings_of(work, uses).empty()) {
        sew(work);
        uses = UsesByStrand(work);
        if (const std::vector<Opening> openings = openings_of(work, uses); !openings.empty())
            throw Refusal(RefusalKind::invalid_solid,
                          "the shell is not closed: " + describe(work, openings[0]));
        notes.emplace_back("edges that did not join up are sewn together");
    }
    const std::vector<PatchId> turned = match_neighbours(work, uses);
    Survey survey = survey_of(work);
    if (!turned.empty()) {
        uses = UsesByStrand(work);
        for (const PatchId patch : turned) survey.patches[patch].normal_in_doubt = true;
        notes.push_back(
            fmt::format("faces or loops that ran against their neighbours are turned: {}", turned.size()));
    }
    Solid solid = stitch(std::move(work), uses, survey.tolerance);
    face_outwards(solid, survey, notes);
    return solid;
}

std::vector<Solid> make_solids(PatchSet work, std::vector<std::string>& notes) {
    sew(work);
    const UsesByStrand uses(work);
    const std::vector<Opening> openings = openings_of(work, uses);
    Grouping grouping = closed_parts(work, uses, openings);
    std::vector<std::string> mended;
    std::vector<Solid> solids = solids_of(work, grouping, mended);
    if (gather_voids(work, grouping, solids)) {
        mended.clear();
        solids = solids_of(work, grouping, mended);
    }
    notes.insert(notes.end(), mended.begin(), mended.end());

    if (!solids.empty()) notes.emplace_back("loose surfaces that close are taken as a solid");
    if (!openings.empty())
        notes.push_back("surfaces that do not close are left out: " + describe(work, openings[0]));
    if (notes.empty()) notes.emplace_back("the surface model has no faces");
    return solids;
}

}  // namespace unmill
