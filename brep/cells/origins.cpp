#include "brep/cells/origins.h"

namespace unmill {

std::vector<FaceId> Combination::faces_from(OperandFace origin) const {
    std::vector<FaceId> faces;
    for (const FaceId face : solid.faces())
        if (std::ranges::binary_search(face_origins[face], origin)) faces.push_back(face);
    return faces;
}

std::vector<EdgeId> Combination::edges_from(OperandEdge origin) const {
    std::vector<EdgeId> edges;
    for (const EdgeId edge : solid.edges())
        if (std::ranges::binary_search(edge_origins[edge], origin)) edges.push_back(edge);
    return edges;
}

}  // namespace unmill
