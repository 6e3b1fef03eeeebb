#pragma once

#include <string>

#include "brep/mesh/mesh.h"
#include "brep/mesh/wireframe.h"

namespace unmill {

/// Triangles whose border is the face's links; or the links to halve first; or why there can be none.
struct FaceMesh {
    /// Corners from here on count the face's own points, and those below the wireframe's.
    static constexpr std::uint32_t first_own = 1U << 31U;

    std::vector<Vec3> points;
    std::vector<Triangle> triangles;
    std::vector<WireLink> coarse;
    std::string fault;
};

/// Unless it `may_ask`, the face makes do with the links that there are.
FaceMesh mesh_face(const Solid& solid, FaceId face, const Wireframe& wires, double chord, bool may_ask);

}  // namespace unmill
