#include "brep/parallel.h"
#include "recognition/finish/chains.h"

namespace unmill {

Features find_chamfers(const Part& part, const Faces& left) {
    SideArray<FaceId, std::optional<Bevel>> bevels(part.solid().all<Face>().capacity());

    for (const FaceId face : left) bevels[face] = part.bevel(face);

    // A face that is tangent to a chamfer carries it on, and one on its sheet is a piece of it.
    const auto continues = [&](FaceId face, const Link& link) {
        const auto is_narrow = [&](FaceId other, FaceId by) {
            return bevels[other] || (bevels[by] && part.area(other) < part.area(by));
        };
        return link.convexity == EdgeConvexity::smooth && is_narrow(face, link.face) &&
               is_narrow(link.face, face);
    };
    std::vector<Faces> chains = rejoined(part, connected_groups(part, left, continues));
    const auto is_bevel = [&](FaceId face) { return bevels[face].has_value(); };
    SideArray<FaceId, std::size_t> chain_of(part.solid().all<Face>().capacity(), chains.size());
    for (std::size_t i = 0; i < chains.size(); ++i)
        if (std::ranges::any_of(chains[i], is_bevel))
            for (const FaceId face : chains[i]) chain_of[face] = i;

    // The facet where chamfers meet at a corner, or at which one stops, goes with the largest of them.
    for (const FaceId face : left) {
        const std::span<const Link> links = part.links(face);
        const auto is_chamfer = [&](const Link& link) {
            return is_bevel(link.face) && part.area(link.face) > part.area(face);
        };
        const auto is_stop = [&](const Link& link) {
            return is_chamfer(link) && link.convexity == EdgeConvexity::concave;
        };
        if (chain_of[face] < chains.size() || links.size() != 3 ||
            std::ranges::count_if(links, is_chamfer) + std::ranges::count_if(links, is_stop) < 2)
            continue;
        const auto largest = std::ranges::min_element(
            links, {}, [&](const Link& link) { return is_chamfer(link) ? part.rank(link.face) : ~0U; });
        chains[chain_of[largest->face]].push_back(face);
    }
    std::erase_if(chains, [&](const Faces& chain) { return std::ranges::none_of(chain, is_bevel); });

    return map_in_parallel(chains, ItemCost::ten_microseconds, [&](const Faces& chain) {
        Feature chamfer = followed(part, FeatureType::chamfer, chain, mean_normal(part, chain));
        const Bevel bevel = bevels[*std::ranges::find_if(chamfer.faces, is_bevel)].value_or(Bevel());
        chamfer.parameters.size = bevel.long_leg;
        if (!bevel.even && bevel.long_leg - bevel.short_leg > part.margin())
            chamfer.parameters.width = bevel.short_leg;
        chamfer.parameters.angle = to_degrees(bevel.angle);
        if (bevel.convex)
            for (const FaceId face : chain)
                chamfer.volume += part.area(face) * bevel.long_leg * std::sin(bevel.angle) / 2;
        return chamfer;
    });
}

}  // namespace unmill
