#pragma once

#include <span>

#include "brep/topology/solid.h"

// The Euler operators, in pairs that undo each other. They keep the connectivity sound and
//     vertices - edges + faces - rings = 2 (shells - holes).
// Geometry is stored as given, and may be left out until the solid is validated. Each operator throws
// Refusal, having changed nothing, where its precondition does not hold.

namespace unmill {

/// A place in a loop where an edge can start or end.
struct Corner {
    LoopId loop;
    HalfedgeId leaving = {};  ///< The halfedge that starts here; none at a lone vertex.
};

Corner corner_before(const Solid& solid, HalfedgeId side);
Corner corner_after(const Solid& solid, HalfedgeId side);

/// The geometry of a new halfedge.
struct Course {
    CurveId curve;
    Interval range;
    bool backwards = false;  ///< It runs from `range.high` to `range.low`.
};

/// The geometry of a new face.
struct Sheet {
    SurfaceId surface;
    bool reversed = false;
};

/// Starts a shell: one face, whose one loop is a lone vertex. Returns that loop.
LoopId make_vertex_face_shell(Solid& solid, const Vec3& point, Sheet sheet);
/// The face must have one loop, without edges.
void kill_vertex_face_shell(Solid& solid, FaceId face);

/// Puts a vertex at `point`, where the edge's curve has `parameter`. Returns the new edge: the part beyond.
EdgeId split_edge(Solid& solid, EdgeId edge, double parameter, const Vec3& point);
/// `kept` must end at a vertex with just one other edge. Both go, and its own edge then covers `range`.
void join_edges(Solid& solid, HalfedgeId kept, Interval range);

/// The limit of a split: a strut into the face. Returns the halfedge to its new vertex, at `point`.
HalfedgeId make_edge_vertex(Solid& solid, Corner from, const Vec3& point, Course course);
/// `strut` must end at a vertex without other edges.
void kill_edge_vertex(Solid& solid, HalfedgeId strut);

/// Divides a face between two corners of one loop, or by a closed edge at one corner. Returns the halfedge
/// from `from` to `to`. The new face is on its left, and takes `rings`, which are other loops of the old one.
HalfedgeId make_edge_face(Solid& solid, Corner from, Corner to, Course course, Sheet sheet,
                          std::span<const LoopId> rings = {});
/// Merges the face of `side`, with all its loops and sources, into the different face across it.
/// Returns the merged loop. The cost is that of the face that goes.
LoopId kill_edge_face(Solid& solid, HalfedgeId side);

/// Joins two loops of one face; that of `to` goes. Returns the halfedge from `from` to `to`.
HalfedgeId make_edge_kill_ring(Solid& solid, Corner from, Corner to, Course course);
/// Removes an edge with both sides in one loop, such as a seam. Returns the new ring, at the end of `side`.
LoopId kill_edge_make_ring(Solid& solid, HalfedgeId side);

/// Makes a face of one loop of a face that has others. This closes a hole through the shell, or else parts
/// it in two, of which the smaller is a new shell.
FaceId make_face_kill_ring_hole(Solid& solid, LoopId ring, Sheet sheet);
/// Makes the loops of `face` rings of `host`. This opens a hole, or else adds its shell to the host's.
void kill_face_make_ring_hole(Solid& solid, FaceId face, FaceId host);

// Short cuts for sequences of the above.

/// Adds a ring that is a lone vertex.
LoopId make_vertex_ring(Solid& solid, FaceId face, const Vec3& point);
/// Removes a loop without edges. It may be its face's last, as on a whole sphere.
void kill_vertex_ring(Solid& solid, LoopId ring);
/// Removes any edge, and the vertices that it leaves alone. The face across `side` stays.
void dissolve_edge(Solid& solid, HalfedgeId side);

}  // namespace unmill
