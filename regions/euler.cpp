#include "regions/euler.h"

#include <fmt/core.h>

#include <set>

#include "brep/refusal.h"

namespace unmill {
namespace {

void require(bool condition, std::string_view rule) {
    if (!condition)
        throw Refusal(RefusalKind::bad_request, fmt::format("Cannot change the regions: {}.", rule));
}

void link(RegionSolid& regions, RegionHalfedgeId side, RegionHalfedgeId next) {
    regions.edit(side).next = next;
    regions.edit(next).previous = side;
}

void cover(RegionSolid& regions, const Path& path, RegionHalfedgeId side) {
    for (const HalfedgeId step : path) regions.set_along(step, side);
}

/// Makes `loop` the ring of halfedges that `first` is in.
void fill(RegionSolid& regions, RegionLoopId loop, RegionHalfedgeId first) {
    regions.edit(loop).halfedge = first;
    for (const RegionHalfedgeId side : regions.halfedges_of(loop)) regions.edit(side).loop = loop;
}

void add_loop(RegionSolid& regions, RegionId region, RegionHalfedgeId first) {
    const RegionLoopId loop = regions.add(RegionLoop{});
    regions.move(loop, region);
    fill(regions, loop, first);
}

void remove_loop(RegionSolid& regions, RegionLoopId loop) {
    regions.move(loop, RegionId());
    regions.remove(loop);
}

/// Finds the shorter of two rings at its own cost, so that a long loop is not walked for each small change.
bool is_shorter(const RegionSolid& regions, RegionHalfedgeId one, RegionHalfedgeId other) {
    RegionHalfedgeId a = regions[one].next, b = regions[other].next;
    for (; a != one && b != other; a = regions[a].next) b = regions[b].next;
    return a == one;
}

/// What was one loop is now two rings.
void divide_loop(RegionSolid& regions, RegionLoopId loop, RegionHalfedgeId one, RegionHalfedgeId other) {
    if (!is_shorter(regions, one, other)) std::swap(one, other);
    regions.edit(loop).halfedge = other;
    add_loop(regions, regions[loop].region, one);
}

/// Readies two loops of one region to become one ring, and returns the loop that stays.
RegionLoopId merge_loops(RegionSolid& regions, RegionHalfedgeId one, RegionHalfedgeId other) {
    if (!is_shorter(regions, one, other)) std::swap(one, other);
    const RegionLoopId kept = regions[other].loop, lost = regions[one].loop;
    for (const RegionHalfedgeId side : regions.halfedges_of(lost)) regions.edit(side).loop = kept;
    remove_loop(regions, lost);
    return kept;
}

void check_path(const RegionSolid& regions, const Solid& solid, const Path& path) {
    require(!path.empty(), "the path is empty");
    std::set<VertexId> passed;
    std::set<EdgeId> edges;
    for (std::size_t i = 0; i < path.size(); ++i) {
        require(solid.all<Edge>().contains(edge_of(path[i])), "the path leaves the solid");
        require(!regions.along(path[i]), "the path runs along a boundary");
        require(passed.insert(solid.target(path[i])).second && edges.insert(edge_of(path[i])).second,
                "the path meets itself");
        if (i == 0) continue;
        require(solid.origin(path[i]) == solid.target(path[i - 1]), "the path has a gap");
        require(solid.origin(path[i]) != solid.origin(path[0]), "the path meets itself");
        require(!boundary_beside(regions, solid, path[i]), "the path crosses a boundary");
    }
    require(static_cast<bool>(regions.region_of(solid.face_of(path[0]))), "the path lies in no region");
}

/// The region-halfedges that leave the two ends of a path, with the path on their left.
std::array<RegionHalfedgeId, 2> anchors_of(const RegionSolid& regions, const Solid& solid, const Path& path) {
    check_path(regions, solid, path);
    const auto anchor = [&](HalfedgeId end) {
        const HalfedgeId beside = boundary_beside(regions, solid, end);
        require(beside && regions.first_of(regions.along(beside)) == beside,
                "the path does not end at a region-vertex");
        return regions.along(beside);
    };
    return {anchor(path.front()), anchor(twin(path.back()))};
}

void check_faces(const RegionSolid& regions, std::span<const FaceId> faces, RegionId region) {
    for (const FaceId face : faces) require(regions.region_of(face) == region, "a face is in another region");
    require(faces.size() < regions[region].face_count, "the old region would keep no face");
}

/// Adds an edge and links it in, in the order that the solid's edges have round its ends.
RegionEdgeId add_edge(RegionSolid& regions, const Solid& solid, Path path, RegionLoopId loop) {
    const RegionEdgeId edge = regions.add(RegionEdge{{}, std::move(path)});
    cover(regions, regions[edge].path, forward(edge));
    for (const RegionHalfedgeId side : {forward(edge), backward(edge)}) {
        const HalfedgeId first = regions.first_of(side);
        HalfedgeId arriving = solid[first].previous;
        while (!regions.along(arriving)) arriving = solid[twin(arriving)].previous;
        link(regions, regions.along(arriving), side);
        link(regions, twin(side), regions.along(boundary_beside(regions, solid, first)));
        regions.edit(side).loop = loop;
    }
    return edge;
}

using Links = std::vector<std::array<RegionHalfedgeId, 2>>;

/// The links that close the loops over an edge that goes.
Links links_without(const RegionSolid& regions, RegionEdgeId edge) {
    Links links;
    for (const RegionHalfedgeId side : {forward(edge), backward(edge)}) {
        const RegionHalfedgeId before = regions[side].previous;
        if (edge_of(before) == edge) continue;
        RegionHalfedgeId after = regions[twin(side)].next;
        if (edge_of(after) == edge) after = regions[twin(after)].next;
        require(after != twin(before), "an edge would be left with a loose end");
        links.push_back({before, after});
    }
    return links;
}

void remove_edge(RegionSolid& regions, RegionEdgeId edge, const Links& links) {
    for (const auto& [before, after] : links) link(regions, before, after);
    cover(regions, regions[edge].path, {});
    regions.remove(edge);
}

RegionId add_region(RegionSolid& regions, RegionId source) {
    return regions.add(Region{regions[source].nature, {}, {}, 0});
}

RegionId add_region_over(RegionSolid& regions, RegionLoopId loop) {
    const RegionId region = add_region(regions, regions[loop].region);
    regions.move(loop, region);
    return region;
}

RegionId take_faces(RegionSolid& regions, const Solid& solid, RegionId region,
                    std::span<const FaceId> faces) {
    for (const FaceId face : faces) {
        regions.move(face, region);
        for (const HalfedgeId step : solid.halfedges_of(face)) {
            const RegionHalfedgeId side = regions.along(step);
            if (side && regions.region_of(side) != region) regions.move(regions[side].loop, region);
        }
    }
    return region;
}

void absorb(RegionSolid& regions, RegionId region, RegionId heir) {
    require(region != heir, "a region cannot take its own place");
    while (const FaceId face = regions[region].face) regions.move(face, heir);
    while (const RegionLoopId loop = regions[region].loop) regions.move(loop, heir);
    regions.remove(region);
}

std::set<FaceId> shell_round(const Solid& solid, FaceId face) {
    std::set<FaceId> shell{face};
    for (std::vector<FaceId> open{face}; !open.empty();) {
        const std::vector<HalfedgeId> sides = solid.halfedges_of(open.back());
        open.pop_back();
        for (const HalfedgeId side : sides)
            if (shell.insert(solid.face_across(side)).second) open.push_back(solid.face_across(side));
    }
    return shell;
}

bool stands_alone(const RegionSolid& regions, RegionHalfedgeId side) {
    return regions[side].next == side && regions[twin(side)].next == twin(side);
}

}  // namespace

HalfedgeId boundary_beside(const RegionSolid& regions, const Solid& solid, HalfedgeId side) {
    for (HalfedgeId at = solid[twin(side)].next; at != side; at = solid[twin(at)].next)
        if (regions.along(at)) return at;
    return {};
}

RegionId make_region_solid(RegionSolid& regions, const Solid& solid, FaceId face) {
    require(solid.all<Face>().contains(face) && !regions.region_of(face), "the face is not a free one");
    const RegionId region = regions.add(Region{});
    for (const FaceId member : shell_round(solid, face)) regions.move(member, region);
    ++regions.edit_counts().shells;
    return region;
}

void kill_region_solid(RegionSolid& regions, const Solid& solid, RegionId region) {
    const Region row = regions[region];
    require(!row.loop && shell_round(solid, row.face).size() == row.face_count,
            "the region is not one whole shell");
    while (const FaceId face = regions[region].face) regions.move(face, RegionId());
    regions.remove(region);
    --regions.edit_counts().shells;
}

RegionEdgeId split_region_edge(RegionSolid& regions, RegionEdgeId edge, std::size_t steps) {
    require(steps > 0 && steps < regions[edge].path.size(), "the split is not inside the edge");
    Path& path = regions.edit(edge).path;
    Path rest(path.begin() + static_cast<std::ptrdiff_t>(steps), path.end());
    path.resize(steps);
    const RegionEdgeId added = regions.add(RegionEdge{regions[edge].sides, std::move(rest)});
    cover(regions, regions[added].path, forward(added));
    link(regions, forward(added), regions[forward(edge)].next);
    link(regions, regions[backward(edge)].previous, backward(added));
    link(regions, forward(edge), forward(added));
    link(regions, backward(added), backward(edge));
    return added;
}

void join_region_edge(RegionSolid& regions, RegionHalfedgeId side) {
    const RegionHalfedgeId next = regions[side].next;
    require(next != side && regions[twin(next)].next == twin(side),
            "the vertex is not between just two edges");
    const Path rest = regions.path_of(is_forward(side) ? next : twin(next));
    cover(regions, rest, forward(edge_of(side)));
    Path& path = regions.edit(edge_of(side)).path;
    path.insert(is_forward(side) ? path.end() : path.begin(), rest.begin(), rest.end());
    link(regions, side, regions[next].next);
    link(regions, regions[twin(next)].previous, twin(side));
    for (const RegionHalfedgeId kept : {side, twin(side)}) regions.edit(regions[kept].loop).halfedge = kept;
    regions.remove(edge_of(next));
}

RegionId make_edge_region(RegionSolid& regions, const Solid& solid, Path path,
                          std::span<const FaceId> faces) {
    const auto [start, end] = anchors_of(regions, solid, path);
    const RegionLoopId loop = regions[start].loop;
    require(loop == regions[end].loop, "the path joins two loops");
    check_faces(regions, faces, regions[loop].region);
    const RegionEdgeId edge = add_edge(regions, solid, std::move(path), loop);
    divide_loop(regions, loop, forward(edge), backward(edge));
    return take_faces(regions, solid, add_region_over(regions, regions[forward(edge)].loop), faces);
}

void kill_edge_region(RegionSolid& regions, RegionHalfedgeId side) {
    require(!stands_alone(regions, side), "the edge is a loop of its own");
    const Links links = links_without(regions, edge_of(side));
    absorb(regions, regions.region_of(side), regions.region_of(twin(side)));
    const RegionLoopId loop = merge_loops(regions, side, twin(side));
    remove_edge(regions, edge_of(side), links);
    regions.edit(loop).halfedge = links[0][0];
}

RegionId make_loop_region(RegionSolid& regions, const Solid& solid, Path path,
                          std::span<const FaceId> faces) {
    check_path(regions, solid, path);
    require(solid.origin(path.front()) == solid.target(path.back()), "the path is not closed");
    require(!boundary_beside(regions, solid, path.front()), "the path touches a boundary");
    const RegionId old = regions.region_of(solid.face_of(path.front()));
    check_faces(regions, faces, old);
    const RegionEdgeId edge = add_edge(regions, solid, std::move(path), {});
    const RegionId region = add_region(regions, old);
    add_loop(regions, region, forward(edge));
    add_loop(regions, old, backward(edge));
    return take_faces(regions, solid, region, faces);
}

void kill_loop_region(RegionSolid& regions, RegionHalfedgeId side) {
    require(stands_alone(regions, side), "the edge is not a loop of its own");
    absorb(regions, regions.region_of(side), regions.region_of(twin(side)));
    remove_loop(regions, regions[side].loop);
    remove_loop(regions, regions[twin(side)].loop);
    remove_edge(regions, edge_of(side), {});
}

RegionEdgeId make_edge_kill_loop(RegionSolid& regions, const Solid& solid, Path path) {
    const auto [start, end] = anchors_of(regions, solid, path);
    require(regions[start].loop != regions[end].loop, "the path does not join two loops");
    return add_edge(regions, solid, std::move(path), merge_loops(regions, start, end));
}

void kill_edge_make_loop(RegionSolid& regions, RegionEdgeId edge) {
    const RegionLoopId loop = regions[forward(edge)].loop;
    require(loop == regions[backward(edge)].loop, "the edge lies between two loops");
    const Links links = links_without(regions, edge);
    remove_edge(regions, edge, links);
    divide_loop(regions, loop, links[0][0], links[1][0]);
}

RegionId make_region_kill_loop_hole(RegionSolid& regions, const Solid& solid, std::span<const FaceId> faces) {
    require(!faces.empty() && regions.region_of(faces.front()), "there are no faces of a region to take");
    const RegionId old = regions.region_of(faces.front());
    check_faces(regions, faces, old);
    const std::set<FaceId> taken(faces.begin(), faces.end());
    for (const FaceId face : faces)
        for (const HalfedgeId side : solid.halfedges_of(face))
            require(regions.along(side) || taken.contains(solid.face_across(side)),
                    "no boundary parts the faces from the rest");
    --regions.edit_counts().holes;
    return take_faces(regions, solid, add_region(regions, old), faces);
}

RegionId make_region_kill_loop_hole(RegionSolid& regions, RegionLoopId loop) {
    require(regions[loop].next != loop, "the loop is its region's only one");
    --regions.edit_counts().holes;
    return add_region_over(regions, loop);
}

void kill_region_make_loop_hole(RegionSolid& regions, RegionId region, RegionId heir) {
    absorb(regions, region, heir);
    ++regions.edit_counts().holes;
}

}  // namespace unmill
