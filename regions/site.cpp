#include "regions/site.h"

#include <map>

#include "regions/carve.h"
#include "regions/euler.h"

namespace unmill {
namespace {

RegionId unite_all(RegionSolid& regions, const Solid& solid, const std::vector<RegionId>& pieces,
                   RegionId preferred) {
    const RegionId heir = std::ranges::max(
        pieces, {}, [&](RegionId piece) { return std::pair(piece == preferred, regions[piece].face_count); });
    for (const RegionId piece : pieces) unite(regions, solid, piece, heir);
    return heir;
}

}  // namespace

RegionId clear_site(RegionSolid& regions, const Solid& solid, std::span<const FaceId> faces,
                    RegionId preferred) {
    std::vector<RegionId> holders;
    for (const FaceId face : faces) holders.push_back(regions.region_of(face));
    std::ranges::sort(holders);
    holders.erase(std::unique(holders.begin(), holders.end()), holders.end());
    return unite_all(regions, solid, holders, preferred);
}

void resettle(RegionSolid& regions, const Solid& solid, RegionId site, std::span<const FaceId> gone,
              std::span<const FaceId> born) {
    for (const FaceId face : born) regions.move(face, site);
    for (const FaceId face : gone) regions.move(face, RegionId());
    // A shell that went, such as a void, was a region by itself or a piece of one: in the formula, a hole.
    RegionCounts& counts = regions.edit_counts();
    const std::ptrdiff_t more_shells = static_cast<std::ptrdiff_t>(solid.all<Shell>().size()) - counts.shells;
    counts.shells += more_shells;
    counts.holes += more_shells;
    if (regions[site].face_count > 0) return;
    regions.remove(site);
    ++counts.holes;
}

RegionId gather(RegionSolid& regions, const Solid& solid, std::span<const FaceId> faces) {
    const RegionId first = regions.region_of(faces.front());
    if (first && regions[first].face_count == faces.size() &&
        std::ranges::all_of(faces, [&](FaceId face) { return regions.region_of(face) == first; }))
        return first;
    std::map<RegionId, std::vector<FaceId>> shares;
    for (const FaceId face : faces) {
        if (!regions.region_of(face)) make_region_solid(regions, solid, face);
        shares[regions.region_of(face)].push_back(face);
    }
    std::vector<RegionId> pieces;
    pieces.reserve(shares.size());
    for (const auto& share : shares) pieces.push_back(carve(regions, solid, share.second));
    return unite_all(regions, solid, pieces, {});
}

}  // namespace unmill
