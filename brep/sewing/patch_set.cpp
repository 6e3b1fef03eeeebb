#include "brep/sewing/patch_set.h"

#include <map>
#include <numeric>

namespace unmill {
namespace {

/// Copies rows from one table to another, each only once.
template <class Row>
class Copier {
public:
    Id<Row> copy(Id<Row> id, const Table<Row>& from, Table<Row>& to) {
        Id<Row>& copied = copies_[id];
        if (!copied) copied = to.add(from[id]);
        return copied;
    }

private:
    std::map<Id<Row>, Id<Row>> copies_;
};

struct Copiers {
    Copier<Vec3> points;
    Copier<Strand> strands;
    Copier<Curve> curves;
    Copier<Surface> surfaces;
};

}  // namespace

UsesByStrand::UsesByStrand(const PatchSet& work)
    : starts_(work.strands.capacity() + 2), places_(work.uses.size()) {
    for (const Use& use : work.uses) ++starts_[use.strand.index() + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::uint32_t i = 0; i < work.uses.size(); ++i)
        places_[starts_[work.uses[i].strand.index() + 1]++] = i;
}

std::vector<PatchSet> divide(const PatchSet& work, const SideArray<PatchId, Id<PatchSet>>& groups,
                             std::size_t count) {
    std::vector<PatchSet> parts(count);
    std::vector<Copiers> copiers(count);
    SideArray<PatchId, PatchId> patches(work.patches.capacity());
    SideArray<BoundId, BoundId> bounds(work.bounds.capacity());
    for (const PatchId id : work.patches.ids()) {
        if (!groups[id]) continue;
        const std::size_t i = groups[id].index();
        Patch patch = work.patches[id];
        patch.surface = copiers[i].surfaces.copy(patch.surface, work.surfaces, parts[i].surfaces);
        patches[id] = parts[i].patches.add(patch);
    }
    for (const BoundId id : work.bounds.ids()) {
        const auto& [patch, lone] = work.bounds[id];
        if (!groups[patch]) continue;
        const std::size_t i = groups[patch].index();
        bounds[id] = parts[i].bounds.add(
            {patches[patch], lone ? copiers[i].points.copy(lone, work.points, parts[i].points) : lone});
    }
    for (const Use& use : work.uses) {
        if (!bounds[use.bound]) continue;
        const std::size_t i = groups[work.patch_of(use)].index();
        parts[i].uses.push_back({copiers[i].strands.copy(use.strand, work.strands, parts[i].strands),
                                 bounds[use.bound], use.forward});
    }
    for (std::size_t i = 0; i < count; ++i) {
        for (const StrandId id : parts[i].strands.ids()) {
            Strand& strand = parts[i].strands.edit(id);
            strand.curve = copiers[i].curves.copy(strand.curve, work.curves, parts[i].curves);
            for (PointId& end : strand.ends) end = copiers[i].points.copy(end, work.points, parts[i].points);
        }
    }
    return parts;
}

}  // namespace unmill
