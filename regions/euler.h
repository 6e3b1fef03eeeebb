#pragma once

#include <span>

#include "regions/region_solid.h"

namespace unmill {

// The twelve region Euler operators, in pairs of inverses. Each keeps
//
//     region-vertices - region-edges + 2 regions - region-loops = 2 (shells - holes)
//
// and costs what it touches. One whose precondition fails throws Refusal and changes nothing.
//
// A path runs inside one region, and meets the boundaries and itself at its ends only. As the solid's
// operators are told the geometry, these are told the faces that a new region takes; the loops round those
// faces go with them, and so does the old region's nature. A region that takes no faces is a cap over one
// loop. It stands for a cut that separates nothing, such as the first rim of a through hole, and the next
// step must kill it.

/// Makes one region of the shell that holds `face`.
RegionId make_region_solid(RegionSolid& regions, const Solid& solid, FaceId face);
/// The region must be one whole shell.
void kill_region_solid(RegionSolid& regions, const Solid& solid, RegionId region);

/// The edge keeps the first `steps` halfedges of its path, and the new edge takes the rest.
RegionEdgeId split_region_edge(RegionSolid& regions, RegionEdgeId edge, std::size_t steps);
/// Extends `side` over the next region-halfedge. No third edge may end between the two.
void join_region_edge(RegionSolid& regions, RegionHalfedgeId side);

/// The path joins region-vertices of one loop. The new region is on its left.
RegionId make_edge_region(RegionSolid& regions, const Solid& solid, Path path, std::span<const FaceId> faces);
/// The region on the left of `side` becomes part of that on its right. No edge may be left with a loose end.
void kill_edge_region(RegionSolid& regions, RegionHalfedgeId side);

/// The path is closed, and clear of all boundaries. The new region is on its left.
RegionId make_loop_region(RegionSolid& regions, const Solid& solid, Path path, std::span<const FaceId> faces);
/// As `kill_edge_region`, for an edge that is closed and meets no other.
void kill_loop_region(RegionSolid& regions, RegionHalfedgeId side);

/// The path joins region-vertices of two loops, which become one.
RegionEdgeId make_edge_kill_loop(RegionSolid& regions, const Solid& solid, Path path);
/// Both sides of the edge are in one loop, which becomes two. No edge may be left with a loose end.
void kill_edge_make_loop(RegionSolid& regions, RegionEdgeId edge);

/// Makes a region of faces that boundaries already part from the rest of theirs.
RegionId make_region_kill_loop_hole(RegionSolid& regions, const Solid& solid, std::span<const FaceId> faces);
/// Makes a cap over the loop.
RegionId make_region_kill_loop_hole(RegionSolid& regions, RegionLoopId loop);
/// Gives the faces and loops of `region` to `heir`.
void kill_region_make_loop_hole(RegionSolid& regions, RegionId region, RegionId heir);

/// The first halfedge on a boundary, clockwise from `side` round its origin. It has the corner that `side`
/// runs through on its left. None where no boundary passes that vertex.
HalfedgeId boundary_beside(const RegionSolid& regions, const Solid& solid, HalfedgeId side);

}  // namespace unmill
