#include "regions/carve.h"

#include <map>
#include <set>

#include "brep/refusal.h"
#include "regions/euler.h"

namespace unmill {
namespace {

/// Lays region-edges along the outline of some faces, path by path. Only the last path sets them free.
class Carver {
public:
    Carver(RegionSolid& regions, const Solid& solid, std::span<const FaceId> faces)
        : regions_(regions), solid_(solid), faces_(faces), source_(regions.region_of(faces.front())) {
        for (const FaceId face : faces)
            for (const HalfedgeId side : solid.halfedges_of(face))
                if (!regions.along(side) && !std::ranges::binary_search(faces, solid.face_across(side)))
                    outline_.insert(side);
        for (const HalfedgeId side : outline_)
            if (starts_on_boundary(side)) anchored_.push_back(side);
    }

    RegionId carve() {
        while (!outline_.empty()) {
            const Path path = next_path();
            for (const HalfedgeId side : path) outline_.erase(side);
            const RegionId made = cut(path, outline_.empty() ? faces_ : std::span<const FaceId>());
            if (made && outline_.empty()) return made;
            if (made) kill_region_make_loop_hole(regions_, made, source_);
            for (const HalfedgeId step : path)
                for (const HalfedgeId side : solid_.halfedges_of(solid_.origin(step)))
                    if (outline_.contains(side)) anchored_.push_back(side);
        }
        return make_region_kill_loop_hole(regions_, solid_, faces_);
    }

private:
    bool starts_on_boundary(HalfedgeId side) const {
        return static_cast<bool>(boundary_beside(regions_, solid_, side));
    }

    /// Follows the outline from one boundary to the next, or else until it closes on itself. As much of the
    /// outline leaves a vertex off the boundaries as arrives there, so the walk never sticks.
    Path next_path() {
        while (!anchored_.empty() && !outline_.contains(anchored_.back())) anchored_.pop_back();
        Path path{anchored_.empty() ? *outline_.begin() : anchored_.back()};
        std::map<VertexId, std::ptrdiff_t> passed{{solid_.origin(path.front()), 0}};
        while (!starts_on_boundary(twin(path.back()))) {
            const VertexId vertex = solid_.target(path.back());
            const auto [earlier, is_new] = passed.emplace(vertex, std::ssize(path));
            if (!is_new) return {path.begin() + earlier->second, path.end()};
            HalfedgeId next = solid_[path.back()].next;
            while (!outline_.contains(next)) next = solid_[twin(next)].next;
            path.push_back(next);
        }
        return path;
    }

    /// The loop that `side` leaves from, after giving it a region-vertex there.
    RegionLoopId anchor(HalfedgeId side) {
        const HalfedgeId beside = boundary_beside(regions_, solid_, side);
        const RegionHalfedgeId boundary = regions_.along(beside);
        if (regions_.first_of(boundary) != beside) {
            const Path& path = regions_[edge_of(boundary)].path;
            const auto at = is_forward(boundary) ? std::ranges::find(path, beside)
                                                 : std::ranges::find(path, twin(beside)) + 1;
            split_region_edge(regions_, edge_of(boundary), static_cast<std::size_t>(at - path.begin()));
        }
        return regions_[boundary].loop;
    }

    /// Returns the region that the cut makes, if it makes one.
    RegionId cut(const Path& path, std::span<const FaceId> faces) {
        if (!starts_on_boundary(path.front())) return make_loop_region(regions_, solid_, path, faces);
        const RegionLoopId start = anchor(path.front()), end = anchor(twin(path.back()));
        if (start == end) return make_edge_region(regions_, solid_, path, faces);
        make_edge_kill_loop(regions_, solid_, path);
        return {};
    }

    RegionSolid& regions_;
    const Solid& solid_;
    std::span<const FaceId> faces_;
    RegionId source_;
    std::set<HalfedgeId> outline_;      ///< What is still to be cut, with the faces on its left.
    std::vector<HalfedgeId> anchored_;  ///< Halfedges of the outline that start on a boundary.
};

/// Removes the region-vertex at `vertex`, if it only divides one edge in two.
void join_at(RegionSolid& regions, const Solid& solid, VertexId vertex) {
    for (const HalfedgeId step : solid.halfedges_of(vertex)) {
        const RegionHalfedgeId side = regions.along(step);
        if (!side || regions.first_of(side) != step) continue;
        const RegionHalfedgeId before = regions[side].previous;
        if (before != side && regions[twin(side)].next == twin(before)) join_region_edge(regions, before);
        return;
    }
}

/// The one other edge at the vertex of a closed edge, which must go first so as not to be left loose.
RegionHalfedgeId stem_of(const RegionSolid& regions, RegionHalfedgeId side) {
    if (regions[side].next == side) side = twin(side);
    const RegionHalfedgeId next = regions[side].next;
    const bool has_stem = regions[twin(side)].next == twin(side) && regions[side].previous == twin(next);
    return has_stem ? next : RegionHalfedgeId();
}

/// Removes the region-edge along `step`, with the region on its left where that is not the one on its right.
void dissolve(RegionSolid& regions, const Solid& solid, HalfedgeId step) {
    const auto ends = [&] {
        const RegionHalfedgeId side = regions.along(step);
        return std::array{solid.origin(regions.first_of(side)), solid.origin(regions.first_of(twin(side)))};
    };
    for (std::array<VertexId, 2> known; known != ends();) {
        known = ends();
        for (const VertexId end : known) join_at(regions, solid, end);
        if (const RegionHalfedgeId stem = stem_of(regions, regions.along(step)))
            dissolve(regions, solid, regions.first_of(stem));
    }
    const auto left_behind = ends();
    const RegionHalfedgeId side = regions.along(step);
    if (regions[side].loop == regions[twin(side)].loop) {
        kill_edge_make_loop(regions, edge_of(side));
    } else {
        if (regions.region_of(side) == regions.region_of(twin(side)))
            make_region_kill_loop_hole(regions, regions[side].loop);
        const bool alone = regions[side].next == side && regions[twin(side)].next == twin(side);
        (alone ? kill_loop_region : kill_edge_region)(regions, side);
    }
    for (const VertexId end : left_behind) join_at(regions, solid, end);
}

}  // namespace

RegionId carve(RegionSolid& regions, const Solid& solid, std::span<const FaceId> faces) {
    const RegionId source = faces.empty() ? RegionId() : regions.region_of(faces.front());
    const auto is_stray = [&](FaceId face) { return regions.region_of(face) != source; };
    if (!source || std::ranges::any_of(faces, is_stray) ||
        std::ranges::adjacent_find(faces, std::ranges::greater_equal()) != faces.end())
        throw Refusal(RefusalKind::bad_request, "The faces to carve are not those of one region, in order.");
    return faces.size() == regions[source].face_count ? source : Carver(regions, solid, faces).carve();
}

void unite(RegionSolid& regions, const Solid& solid, RegionId region, RegionId heir) {
    if (region == heir) return;
    Path between;
    for (const RegionLoopId loop : regions.loops_of(region))
        for (const RegionHalfedgeId side : regions.halfedges_of(loop))
            if (regions.region_of(twin(side)) == heir) between.push_back(regions.first_of(side));
    if (between.empty()) kill_region_make_loop_hole(regions, region, heir);
    for (const HalfedgeId step : between)
        if (regions.along(step)) dissolve(regions, solid, step);
}

}  // namespace unmill
