#pragma once

#include <array>
#include <string_view>
#include <tuple>
#include <vector>

#include "brep/topology/solid.h"

namespace unmill {

using RegionId = Id<struct Region>;
using RegionLoopId = Id<struct RegionLoop>;
using RegionEdgeId = Id<struct RegionEdge>;
using RegionHalfedgeId = Id<struct RegionHalfedge>;

enum class Nature : std::uint8_t { additive, subtractive };

std::string_view name_of(Nature nature);

/// Halfedges of the solid, each starting where the one before it ends.
using Path = std::vector<HalfedgeId>;

/// Like a halfedge, it has its region on the left.
struct RegionHalfedge {
    RegionHalfedgeId next, previous;
    RegionLoopId loop;
};

/// `sides[0]` runs along the path, and `sides[1]` back. Region-edges meet only at their ends, which are the
/// region-vertices; no end is loose.
struct RegionEdge {
    std::array<RegionHalfedge, 2> sides;
    Path path;
};

struct RegionLoop {
    RegionId region;
    RegionHalfedgeId halfedge;
    RegionLoopId next, previous;  ///< The circular list of the region's loops.
};

/// A set of faces, and the loops that bound it. It may be in pieces, as a blank's faces often are.
struct Region {
    Nature nature = Nature::additive;
    FaceId face;
    RegionLoopId loop;
    std::size_t face_count = 0;
};

/// The terms of the Euler-Poincare formula that are not rows of a table.
struct RegionCounts {
    std::ptrdiff_t shells = 0, holes = 0;
    bool operator==(const RegionCounts&) const = default;
};

inline RegionEdgeId edge_of(RegionHalfedgeId side) { return RegionEdgeId(side.index() / 2); }
inline RegionHalfedgeId twin(RegionHalfedgeId side) { return RegionHalfedgeId(side.index() ^ 1U); }
inline RegionHalfedgeId forward(RegionEdgeId edge) { return RegionHalfedgeId(2 * std::size_t{edge.index()}); }
inline RegionHalfedgeId backward(RegionEdgeId edge) { return twin(forward(edge)); }
inline bool is_forward(RegionHalfedgeId side) { return side.index() % 2 == 0; }

/// A coarser half-edge structure laid over a Solid, whose faces and edges it names by id. Changes go through
/// the region Euler operators; the functions here that change it are for those.
class RegionSolid {
public:
    template <class Entity>
    const Table<Entity>& all() const {
        return std::get<Table<Entity>>(tables_);
    }
    auto regions() const { return all<Region>().ids(); }
    auto loops() const { return all<RegionLoop>().ids(); }
    auto edges() const { return all<RegionEdge>().ids(); }
    const RegionCounts& counts() const { return counts_; }

    template <class Entity>
    const Entity& operator[](Id<Entity> id) const {
        return all<Entity>()[id];
    }
    const RegionHalfedge& operator[](RegionHalfedgeId id) const {
        return (*this)[edge_of(id)].sides[id.index() % 2];
    }

    auto faces_of(RegionId region) const {
        return Ring((*this)[region].face,
                    [this](FaceId face) { return std::get<Members>(tables_)[face].next; });
    }
    auto loops_of(RegionId region) const {
        return Ring((*this)[region].loop, [this](RegionLoopId loop) { return (*this)[loop].next; });
    }
    auto halfedges_of(RegionLoopId loop) const {
        return Ring((*this)[loop].halfedge, [this](RegionHalfedgeId side) { return (*this)[side].next; });
    }

    RegionId region_of(FaceId face) const;
    RegionId region_of(RegionHalfedgeId side) const { return (*this)[(*this)[side].loop].region; }
    /// The region-halfedge that runs along a halfedge of the solid; none inside a region.
    RegionHalfedgeId along(HalfedgeId side) const;
    /// The halfedge of the solid with which a region-halfedge starts.
    HalfedgeId first_of(RegionHalfedgeId side) const;
    Path path_of(RegionHalfedgeId side) const;

    template <class Entity>
    Id<Entity> add(Entity entity) {
        return std::get<Table<Entity>>(tables_).add(std::move(entity));
    }
    template <class Entity>
    Entity& edit(Id<Entity> id) {
        return std::get<Table<Entity>>(tables_).edit(id);
    }
    RegionHalfedge& edit(RegionHalfedgeId id) { return edit(edge_of(id)).sides[id.index() % 2]; }
    template <class Entity>
    void remove(Id<Entity> id) {
        std::get<Table<Entity>>(tables_).remove(id);
    }
    RegionCounts& edit_counts() { return counts_; }

    /// These take constant time, and take none for "nowhere".
    void move(FaceId face, RegionId region);
    void move(RegionLoopId loop, RegionId region);
    void set_along(HalfedgeId side, RegionHalfedgeId cover);

private:
    friend class RegionTransaction;
    struct Member {
        RegionId region;
        FaceId next, previous;
    };
    using Members = Table<Member, FaceId>;
    using Covers = Table<RegionHalfedgeId, EdgeId>;

    std::tuple<Table<Region>, Table<RegionLoop>, Table<RegionEdge>, Members, Covers> tables_;
    RegionCounts counts_;
};

}  // namespace unmill
