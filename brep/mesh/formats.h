#pragma once

#include <string>
#include <vector>

#include "brep/mesh/mesh.h"
#include "brep/step/reader.h"

// The bytes of mesh files. There is one mesh for each body, made from its solid. The same input gives the
// same bytes. Both throw Refusal where the format cannot hold so much.

namespace unmill {

/// Binary STL in millimetres, with a copy of a mesh for each placement of its body.
std::string to_stl(const std::vector<Body>& bodies, const std::vector<Mesh>& meshes);

/// Binary glTF 2.0, with a node for each placement, below one that turns millimetres with z up into metres
/// with y up. Vertices have normals, and `_FACE_ID`: a place in the mesh's `extras.faces`, which lists the
/// STEP numbers of each face.
std::string to_glb(const std::vector<Body>& bodies, const std::vector<Mesh>& meshes);

}  // namespace unmill
