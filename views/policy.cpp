#include "views/policy.h"

namespace unmill {

void join_within_features(const Evidence& part, Partition& partition) {
    for (const Feature& feature : part.recognition.features) {
        if (feature.type == FeatureType::hole) continue;
        for (const FaceId face : feature.faces) {
            if (partition.natures[face] != Nature::subtractive) continue;
            for (const HalfedgeId side : part.solid.halfedges_of(face)) {
                const FaceId neighbour = part.solid.face_across(side);
                if (partition.natures[neighbour] == Nature::subtractive &&
                    std::ranges::binary_search(feature.faces, neighbour))
                    partition.joins[edge_of(side)] = true;
            }
        }
    }
}

}  // namespace unmill
