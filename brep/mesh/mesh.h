#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "brep/topology/solid.h"

namespace unmill {

struct Triangle {
    std::array<std::uint32_t, 3> corners;  ///< Places in `Mesh::points`, anticlockwise from outside.
    FaceId face;
    std::array<Eigen::Vector3f, 3> normals;  ///< Those of the face at the corners, out of the material.
};

/// Closed and oriented: triangles share points by index, and each side is run as often one way as the other.
struct Mesh {
    std::vector<Vec3> points;
    std::vector<Triangle> triangles;                      ///< Those of one face stand together.
    SideArray<EdgeId, std::vector<std::uint32_t>> edges;  ///< The points along each, from end to end.
};

/// Triangles within `chord` of the faces, give or take the gaps at the solid's edges. The result does not
/// depend on the threads. Throws Refusal where `chord` is too fine, or a face's loops do not bound a part of
/// it.
Mesh mesh_of(const Solid& solid, double chord);
/// The triangles of just these faces, in their order, and all the edges.
Mesh mesh_of(const Solid& solid, const std::vector<FaceId>& faces, double chord);

/// A tolerance at which the solid looks smooth on a screen: 1/5000 of the diagonal of its box.
double default_chord(const Solid& solid);

}  // namespace unmill
