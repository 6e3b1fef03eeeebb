#pragma once

#include <span>
#include <vector>

#include "brep/topology/solid.h"

// Faces as a file gives them, before anything is known to fit: the raw forms of vertex, edge, halfedge, loop
// and face are point, strand, use, bound and patch.

namespace unmill {

using PointId = Id<Vec3>;
using StrandId = Id<struct Strand>;
using BoundId = Id<struct Bound>;
using PatchId = Id<struct Patch>;

/// It may have any number of uses.
struct Strand {
    std::array<PointId, 2> ends;  ///< At `range.low` and at `range.high`.
    CurveId curve;
    Interval range;
};

struct Use {
    StrandId strand;
    BoundId bound;
    bool forward = true;
};

struct Bound {
    PatchId patch;
    PointId lone_point;  ///< Where it has no uses.
};

struct Patch {
    SurfaceId surface;
    bool reversed = false, in_void = false;
    EntityNumber source = 0;
};

struct PatchSet {
    Table<Vec3> points;
    Table<Strand> strands;
    std::vector<Use> uses;  ///< Those of one bound stand together, in its order.
    Table<Bound> bounds;
    Table<Patch> patches;
    Table<Curve> curves;
    Table<Surface> surfaces;

    PointId start_of(const Use& use) const { return strands[use.strand].ends[use.forward ? 0 : 1]; }
    PointId end_of(const Use& use) const { return strands[use.strand].ends[use.forward ? 1 : 0]; }
    PatchId patch_of(const Use& use) const { return bounds[use.bound].patch; }

    /// Calls `visit(first, last)` with the places in `uses` of each bound that has any; `last` is one past.
    template <class Visit>
    void for_each_bound(Visit visit) const {
        for (std::size_t first = 0, last = 0; first < uses.size(); first = last) {
            while (last < uses.size() && uses[last].bound == uses[first].bound) ++last;
            visit(first, last);
        }
    }
};

/// Makes a bound's uses run the other way round.
inline void reverse(std::span<Use> bound) {
    std::ranges::reverse(bound);
    for (Use& use : bound) use.forward = !use.forward;
}

/// For each strand, the places of its uses in `PatchSet::uses`.
class UsesByStrand {
public:
    explicit UsesByStrand(const PatchSet& work);

    std::span<const std::uint32_t> operator[](StrandId strand) const {
        return {places_.data() + starts_[strand.index()], places_.data() + starts_[strand.index() + 1]};
    }

private:
    std::vector<std::uint32_t> starts_, places_;
};

/// One patch set for each of `count` groups, with only what its patches use. Patches of no group are dropped.
std::vector<PatchSet> divide(const PatchSet& work, const SideArray<PatchId, Id<PatchSet>>& groups,
                             std::size_t count);

}  // namespace unmill
