#pragma once

#include "brep/topology/solid.h"

namespace unmill {

/// Brings a solid to the one form that recognisers see, however its file was written:
/// - a spline, sweep or offset that is an analytic surface or curve within the tolerance becomes that;
/// - faces on equal analytic surfaces share one SurfaceId, neighbours or not;
/// - neighbours on one surface are one face, which keeps all their source numbers;
/// - there are no seams and no loops without edges, and neighbouring edges on one curve are one edge.
Solid normalise(Solid solid);

/// The last two of those steps alone, for a solid whose equal surfaces already share one SurfaceId.
void merge_faces_and_edges(Solid& solid);

/// Makes one edge of the two at a vertex that has no other, if they lie on one curve.
void join_edges_at(Solid& solid, VertexId vertex);

}  // namespace unmill
