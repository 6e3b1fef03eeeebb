#include "brep/topology/euler.h"

#include <set>

#include "brep/refusal.h"

namespace unmill {
namespace {

void require(bool holds, const char* rule) {
    if (!holds) throw Refusal(RefusalKind::bad_request, std::string("Euler operator: ") + rule);
}

template <class Entity>
void require_live(const Solid& solid, Id<Entity> id) {
    require(solid.all<Entity>().contains(id), "the entity is not in the solid");
}

void require_live(const Solid& solid, HalfedgeId side) { require_live(solid, edge_of(side)); }

VertexId checked_vertex_at(const Solid& solid, Corner corner) {
    require_live(solid, corner.loop);
    if (!corner.leaving) {
        require(!solid[corner.loop].halfedge, "a corner of a loop with edges must name a halfedge");
        return solid[corner.loop].lone_vertex;
    }
    require_live(solid, corner.leaving);
    require(solid[corner.leaving].loop == corner.loop, "a corner's halfedge must be in its loop");
    return solid.origin(corner.leaving);
}

void link(Solid& solid, HalfedgeId first, HalfedgeId second) {
    solid.edit(first).next = second;
    solid.edit(second).previous = first;
}

/// Exchanges the predecessors of two halfedges: joins their fans, or parts them if they share one.
void splice(Solid& solid, HalfedgeId a, HalfedgeId b) {
    const HalfedgeId before_a = solid[a].previous, before_b = solid[b].previous;
    link(solid, before_a, b);
    link(solid, before_b, a);
}

/// An edge whose sides follow each other, tied to nothing yet.
HalfedgeId add_loose_edge(Solid& solid, const Course& course, LoopId loop) {
    const EdgeId edge = solid.add(Edge{{}, course.curve, course.range});
    for (const HalfedgeId side : {forward(edge), backward(edge)})
        solid.edit(side) = {VertexId(), twin(side), twin(side), loop};
    return course.backwards ? backward(edge) : forward(edge);
}

/// Starts `side` at `vertex`, in the corner before `leaving` if the vertex has edges.
void hook(Solid& solid, HalfedgeId side, VertexId vertex, HalfedgeId leaving) {
    solid.edit(side).origin = vertex;
    if (leaving)
        splice(solid, side, leaving);
    else
        solid.edit(vertex).halfedge = side;
}

/// Takes `side` out of its origin's fan. Returns the halfedge that leaves the corner now, if any.
HalfedgeId unhook(Solid& solid, HalfedgeId side) {
    HalfedgeId leaving = solid[twin(side)].next;
    if (leaving == side)
        leaving = {};
    else
        splice(solid, side, leaving);
    solid.edit(solid.origin(side)).halfedge = leaving;
    return leaving;
}

/// Lets `loop` start at `first`, or be the lone `vertex` where there is none.
void anchor(Solid& solid, LoopId loop, HalfedgeId first, VertexId vertex = {}) {
    Loop& row = solid.edit(loop);
    row.halfedge = first;
    row.lone_vertex = first ? VertexId() : vertex;
}

void relabel(Solid& solid, LoopId loop, LoopId label) {
    for (const HalfedgeId side : solid.halfedges_of(loop)) solid.edit(side).loop = label;
}

LoopId add_loop(Solid& solid, FaceId face, HalfedgeId first, VertexId vertex = {}) {
    const LoopId loop = solid.add(Loop{});
    solid.attach(loop, face);
    anchor(solid, loop, first, vertex);
    relabel(solid, loop, loop);
    return loop;
}

void remove_loop(Solid& solid, LoopId loop) {
    solid.detach(loop);
    solid.remove(loop);
}

void move_loop(Solid& solid, LoopId loop, FaceId face) {
    solid.detach(loop);
    solid.attach(loop, face);
}

void absorb_face(Solid& solid, FaceId face, FaceId host) {
    while (const LoopId loop = solid[face].loop) move_loop(solid, loop, host);
    solid.remove(face);
}

/// Removes an edge between two loops; the one across `side` stays.
LoopId merge_loops(Solid& solid, HalfedgeId side) {
    const LoopId gone = solid[side].loop, kept = solid[twin(side)].loop;
    relabel(solid, gone, kept);
    unhook(solid, side);
    anchor(solid, kept, unhook(solid, twin(side)), solid.target(side));
    remove_loop(solid, gone);
    solid.remove(edge_of(side));
    return kept;
}

/// A breadth-first search of connected faces, one face at a time.
class Flood {
public:
    Flood(const Solid& solid, FaceId start) : solid_(&solid), queue_{start}, seen_{start} {}

    bool done() const { return next_ == queue_.size(); }
    bool reached(FaceId face) const { return seen_.contains(face); }
    void step() {
        for (const HalfedgeId side : solid_->halfedges_of(queue_[next_++]))
            if (seen_.insert(solid_->face_across(side)).second) queue_.push_back(solid_->face_across(side));
    }
    const std::vector<FaceId>& finish() {
        while (!done()) step();
        return queue_;
    }

private:
    const Solid* solid_;
    std::vector<FaceId> queue_;
    std::set<FaceId> seen_;
    std::size_t next_ = 0;
};

/// Searching from both faces in turn costs only the smaller piece, or the way from one to the other.
void part_shell_if_apart(Solid& solid, FaceId a, FaceId b) {
    Flood from_a(solid, a), from_b(solid, b);
    for (;;) {
        for (Flood* flood : {&from_a, &from_b}) {
            flood->step();
            if (from_a.reached(b) || from_b.reached(a)) return;
            if (!flood->done()) continue;
            const ShellId shell = solid.add(solid[solid[a].shell]);
            for (const FaceId face : flood->finish()) solid.edit(face).shell = shell;
            return;
        }
    }
}

}  // namespace

Corner corner_before(const Solid& solid, HalfedgeId side) {
    require_live(solid, side);
    return {solid[side].loop, side};
}

Corner corner_after(const Solid& solid, HalfedgeId side) {
    require_live(solid, side);
    return {solid[side].loop, solid[side].next};
}

LoopId make_vertex_face_shell(Solid& solid, const Vec3& point, Sheet sheet) {
    const FaceId face = solid.add(Face{solid.add(Shell{}), {}, sheet.surface, sheet.reversed});
    return make_vertex_ring(solid, face, point);
}

void kill_vertex_face_shell(Solid& solid, FaceId face) {
    require_live(solid, face);
    const LoopId loop = solid[face].loop;
    require(loop && solid[loop].next == loop, "only a face with one loop can go with its shell");
    kill_vertex_ring(solid, loop);
    solid.remove(solid[face].shell);
    solid.remove(face);
}

EdgeId split_edge(Solid& solid, EdgeId edge, double parameter, const Vec3& point) {
    require_live(solid, edge);
    const Edge old = solid[edge];
    require(old.range.empty() || (old.range.low < parameter && parameter < old.range.high),
            "an edge must be split between its ends");
    const HalfedgeId there = forward(edge), back = backward(edge);
    const VertexId end = solid.origin(back), middle = solid.add(Vertex{point, back});
    const EdgeId rest = solid.add(Edge{old.sides, old.curve, old.range});
    if (!old.range.empty()) solid.edit(edge).range.high = solid.edit(rest).range.low = parameter;
    solid.edit(forward(rest)).origin = solid.edit(back).origin = middle;
    solid.edit(end).halfedge = backward(rest);
    link(solid, forward(rest), solid[there].next);
    link(solid, there, forward(rest));
    link(solid, solid[back].previous, backward(rest));
    link(solid, backward(rest), back);
    return rest;
}

void join_edges(Solid& solid, HalfedgeId kept, Interval range) {
    require_live(solid, kept);
    const HalfedgeId gone = solid[kept].next;
    require(edge_of(gone) != edge_of(kept) && solid[twin(gone)].next == twin(kept),
            "edges can be joined only at a vertex with two");
    const VertexId end = solid.target(gone);
    solid.remove(solid.target(kept));
    link(solid, solid[twin(gone)].previous, twin(kept));
    link(solid, kept, solid[gone].next);
    solid.edit(twin(kept)).origin = end;
    solid.edit(end).halfedge = twin(kept);
    solid.edit(edge_of(kept)).range = range;
    for (const HalfedgeId side : {kept, twin(kept)}) anchor(solid, solid[side].loop, side);
    solid.remove(edge_of(gone));
}

HalfedgeId make_edge_vertex(Solid& solid, Corner from, const Vec3& point, Course course) {
    const VertexId start = checked_vertex_at(solid, from);
    const HalfedgeId strut = add_loose_edge(solid, course, from.loop);
    hook(solid, strut, start, from.leaving);
    hook(solid, twin(strut), solid.add(Vertex{point, {}}), {});
    if (!from.leaving) anchor(solid, from.loop, strut);
    return strut;
}

void kill_edge_vertex(Solid& solid, HalfedgeId strut) {
    require_live(solid, strut);
    require(solid[strut].next == twin(strut), "a strut must end at a vertex without other edges");
    anchor(solid, solid[strut].loop, unhook(solid, strut), solid.origin(strut));
    solid.remove(solid.target(strut));
    solid.remove(edge_of(strut));
}

HalfedgeId make_edge_face(Solid& solid, Corner from, Corner to, Course course, Sheet sheet,
                          std::span<const LoopId> rings) {
    const VertexId start = checked_vertex_at(solid, from), end = checked_vertex_at(solid, to);
    require(from.loop == to.loop, "a face is divided between corners of one loop");
    const FaceId old = solid[from.loop].face;
    for (const LoopId ring : rings) {
        require_live(solid, ring);
        require(ring != from.loop && solid[ring].face == old, "only the old face's other loops can move");
    }
    const HalfedgeId side = add_loose_edge(solid, course, from.loop);
    hook(solid, side, start, from.leaving);
    hook(solid, twin(side), end, from.leaving == to.leaving ? side : to.leaving);
    anchor(solid, from.loop, twin(side));
    const FaceId face = solid.add(Face{solid[old].shell, {}, sheet.surface, sheet.reversed});
    add_loop(solid, face, side);
    for (const LoopId ring : rings) move_loop(solid, ring, face);
    return side;
}

LoopId kill_edge_face(Solid& solid, HalfedgeId side) {
    require_live(solid, side);
    const FaceId gone = solid.face_of(side), kept = solid.face_across(side);
    require(gone != kept, "faces can be merged only at an edge between two");
    const LoopId merged = merge_loops(solid, side);
    if (std::vector<EntityNumber> numbers = solid.sources(gone); !numbers.empty()) {
        numbers.insert(numbers.end(), solid.sources(kept).begin(), solid.sources(kept).end());
        solid.set_sources(kept, std::move(numbers));
    }
    absorb_face(solid, gone, kept);
    return merged;
}

HalfedgeId make_edge_kill_ring(Solid& solid, Corner from, Corner to, Course course) {
    const VertexId start = checked_vertex_at(solid, from), end = checked_vertex_at(solid, to);
    require(from.loop != to.loop && solid[from.loop].face == solid[to.loop].face,
            "a ring is joined to another loop of its own face");
    relabel(solid, to.loop, from.loop);
    remove_loop(solid, to.loop);
    const HalfedgeId side = add_loose_edge(solid, course, from.loop);
    hook(solid, side, start, from.leaving);
    hook(solid, twin(side), end, to.leaving);
    anchor(solid, from.loop, side);
    return side;
}

LoopId kill_edge_make_ring(Solid& solid, HalfedgeId side) {
    require_live(solid, side);
    const LoopId loop = solid[side].loop;
    require(loop == solid[twin(side)].loop, "a ring is parted at an edge with both sides in one loop");
    anchor(solid, loop, unhook(solid, side), solid.origin(side));
    const LoopId ring = add_loop(solid, solid[loop].face, unhook(solid, twin(side)), solid.target(side));
    solid.remove(edge_of(side));
    return ring;
}

FaceId make_face_kill_ring_hole(Solid& solid, LoopId ring, Sheet sheet) {
    require_live(solid, ring);
    require(solid[ring].next != ring, "a face's only loop is not a ring");
    const FaceId old = solid[ring].face;
    const FaceId face = solid.add(Face{solid[old].shell, {}, sheet.surface, sheet.reversed});
    move_loop(solid, ring, face);
    part_shell_if_apart(solid, face, old);
    return face;
}

void kill_face_make_ring_hole(Solid& solid, FaceId face, FaceId host) {
    require_live(solid, face);
    require_live(solid, host);
    require(face != host, "a face cannot become its own ring");
    const ShellId gone = solid[face].shell, kept = solid[host].shell;
    if (gone != kept) {
        Flood flood(solid, face);
        for (const FaceId joined : flood.finish()) solid.edit(joined).shell = kept;
        solid.remove(gone);
    }
    absorb_face(solid, face, host);
}

LoopId make_vertex_ring(Solid& solid, FaceId face, const Vec3& point) {
    require_live(solid, face);
    return add_loop(solid, face, {}, solid.add(Vertex{point, {}}));
}

void kill_vertex_ring(Solid& solid, LoopId ring) {
    require_live(solid, ring);
    require(!solid[ring].halfedge, "only a loop without edges can go with its vertex");
    solid.remove(solid[ring].lone_vertex);
    remove_loop(solid, ring);
}

void dissolve_edge(Solid& solid, HalfedgeId side) {
    require_live(solid, side);
    const auto drop_if_bare = [&](LoopId loop) {
        if (!solid[loop].halfedge) kill_vertex_ring(solid, loop);
    };
    const LoopId kept = solid[twin(side)].loop;
    if (solid.face_of(side) != solid.face_across(side))
        kill_edge_face(solid, side);
    else if (solid[side].loop == kept)
        drop_if_bare(kill_edge_make_ring(solid, side));
    else
        merge_loops(solid, side);  // The second seam of a torus: the face itself takes over the hole.
    drop_if_bare(kept);
}

}  // namespace unmill
