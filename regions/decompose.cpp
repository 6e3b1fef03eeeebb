#include "regions/decompose.h"

#include "regions/site.h"

namespace unmill {

SideArray<FaceId, Nature> natures_of(const Solid& solid, const Relief& relief, Nature mixed) {
    SideArray<FaceId, Nature> natures(solid.all<Face>().capacity(), mixed);
    for (const FaceId face : solid.faces()) {
        if (relief.faces[face] == FaceConvexity::convex) natures[face] = Nature::additive;
        if (relief.faces[face] == FaceConvexity::concave) natures[face] = Nature::subtractive;
    }
    return natures;
}

Partition partition_of(const Solid& solid, const Relief& relief, SideArray<FaceId, Nature> natures) {
    SideArray<EdgeId, bool> joins(solid.all<Edge>().capacity());
    for (const EdgeId edge : solid.edges()) {
        const Nature nature = natures[solid.face_of(forward(edge))];
        const Joint joint = relief.joints[edge],
                    fitting = nature == Nature::additive ? Joint::convex : Joint::concave;
        joins[edge] = nature == natures[solid.face_across(forward(edge))] &&
                      (joint == fitting || joint == Joint::level);
    }
    return {std::move(natures), std::move(joins)};
}

std::vector<std::vector<FaceId>> patches_of(const Solid& solid, const SideArray<EdgeId, bool>& joins) {
    std::vector<std::vector<FaceId>> patches;
    SideArray<FaceId, bool> seen(solid.all<Face>().capacity());
    for (const FaceId seed : solid.faces()) {
        if (seen[seed]) continue;
        seen[seed] = true;
        std::vector<FaceId> patch{seed};
        for (std::size_t i = 0; i < patch.size(); ++i) {
            for (const HalfedgeId side : solid.halfedges_of(patch[i])) {
                const FaceId neighbour = solid.face_across(side);
                if (!joins[edge_of(side)] || seen[neighbour]) continue;
                seen[neighbour] = true;
                patch.push_back(neighbour);
            }
        }
        std::ranges::sort(patch);
        patches.push_back(std::move(patch));
    }
    return patches;
}

RegionSolid decompose(const Solid& solid, const Partition& partition) {
    RegionSolid regions;
    for (const std::vector<FaceId>& patch : patches_of(solid, partition.joins)) {
        const RegionId region = gather(regions, solid, patch);
        regions.edit(region).nature = partition.natures[patch.front()];
    }
    return regions;
}

}  // namespace unmill
