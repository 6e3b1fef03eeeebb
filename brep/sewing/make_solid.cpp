#include "brep/sewing/make_solid.h"

#include <fmt/core.h>

#include "brep/disjoint_sets.h"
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

/// The connected sets of patches that have no opening.
std::vector<PatchSet> closed_parts(const PatchSet& work, const UsesByStrand& uses,
                                   const std::vector<Opening>& openings) {
    DisjointSets connected(work.patches.capacity());
    for (const Use& use : work.uses)
        connected.unite(work.patch_of(use).index(), work.patch_of(work.uses[uses[use.strand][0]]).index());
    std::vector<bool> is_open(work.patches.capacity());
    for (const Opening& opening : openings) is_open[connected.find(opening.patch.index())] = true;

    SideArray<PatchId, Id<PatchSet>> groups(work.patches.capacity());
    std::size_t count = 0;
    for (const PatchId patch : work.patches.ids()) {
        const PatchId first(connected.find(patch.index()));
        if (!is_open[first.index()]) groups[patch] = first == patch ? Id<PatchSet>(count++) : groups[first];
    }
    return divide(work, groups, count);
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
    std::vector<Solid> solids;
    for (PatchSet& part : closed_parts(work, uses, openings))
        solids.push_back(make_solid(std::move(part), notes));
    if (!solids.empty()) notes.emplace_back("loose surfaces that close are taken as a solid");
    if (!openings.empty())
        notes.push_back("surfaces that do not close are left out: " + describe(work, openings[0]));
    if (notes.empty()) notes.emplace_back("the surface model has no faces");
    return solids;
}

}  // namespace unmill
