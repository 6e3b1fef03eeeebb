// Where two cuts cross, they meet at a convex edge. So a lamina that makes an inner corner of two faces which
// no inner corners link already has let one cut run on to the wall of another. No minimum cut can price that;
// the search bars one tile of such a corner or the other, and goes on from the best lamina so far.

#include <map>
#include <set>

#include "brep/disjoint_sets.h"
#include "regions/cancel/layout.h"
#include "regions/convexity.h"

namespace unmill::cancelling {
namespace {

using namespace cellular;

/// For each carrier and facing, a number that it shares with those of the same cut.
class Families {
public:
    Families(const Site& site, const Layout& layout) : layout_(layout), sets_(2 * layout.kin.size()) {
        const Solid& solid = site.part.solid();
        std::map<FaceId, std::size_t> reached;
        for (const Tile& tile : layout.tiles) {
            if (!tile.face) continue;
            const std::size_t place = place_of(tile.carrier, tile.facing);
            for (std::vector waiting{tile.face}; !waiting.empty();) {
                const FaceId face = waiting.back();
                waiting.pop_back();
                if (const auto [entry, is_new] = reached.try_emplace(face, place); !is_new) {
                    sets_.unite(entry->second, place);
                    continue;
                }
                for (const HalfedgeId side : solid.halfedges_of(face))
                    if (convexity_of(solid, edge_of(side)) != EdgeConvexity::convex)
                        waiting.push_back(solid.face_across(side));
            }
        }
    }

    bool are_related(FacetId first, FacetId second, const Facings& facings) {
        return sets_.find(place_of(layout_.tiles[first].carrier, facings[first])) ==
               sets_.find(place_of(layout_.tiles[second].carrier, facings[second]));
    }

private:
    static std::size_t place_of(CarrierId carrier, int facing) {
        return 2 * std::size_t{carrier.index()} + (facing > 0 ? 1 : 0);
    }

    const Layout& layout_;
    DisjointSets sets_;
};

using Corner = std::array<FacetId, 2>;

std::vector<Corner> new_inner_corners(const Layout& layout, const Facings& facings) {
    std::vector<Corner> corners;
    for (const ArcId id : layout.complex.arcs.ids()) {
        const Arc& arc = layout.complex.arcs[id];
        boost::container::small_vector<const Fin*, 4> skin;
        for (const Fin& fin : arc.fins)
            if (facings[layout.tile_of(fin)] != 0) skin.push_back(&fin);
        if (skin.size() != 2 || skin[0]->carrier == skin[1]->carrier) continue;
        const Corner tiles{layout.tile_of(*skin[0]), layout.tile_of(*skin[1])};
        if (layout.tiles[tiles[0]].face && layout.tiles[tiles[1]].face) continue;
        const CurvePoint at = arc.at(0.5);
        const auto normal = [&](std::size_t i) -> Vec3 {
            return facings[tiles.at(i)] * normal_near(layout.complex.surface_of(skin[i]->carrier), at.point);
        };
        const double sense = skin[0]->forward == (facings[tiles[0]] > 0) ? 1 : -1;
        if (sense * normal(0).cross(normal(1)).dot(at.first.normalized()) < -Tolerance::tangency)
            corners.push_back(tiles);
    }
    return corners;
}

struct Candidate {
    std::vector<FacetId> barred;
    Choice choice;
    std::vector<Corner> corners;
};

}  // namespace

std::optional<Facings> likeliest_facings(const Site& site, Layout& layout) {
    constexpr int most_turns = 24;
    std::optional<Families> families;
    std::multimap<std::pair<std::size_t, double>, Candidate> open;
    const auto consider = [&](std::vector<FacetId> barred) {
        if (!barred.empty()) spend(site.leeway, layout.complex.arcs.size() / 4);
        std::optional<Choice> choice = cheapest_facings(layout, barred);
        if (!choice) return;
        std::vector<Corner> corners = new_inner_corners(layout, choice->facings);
        if (!corners.empty() && !families) families.emplace(site, layout);
        std::erase_if(corners, [&](const Corner& corner) {
            return families->are_related(corner[0], corner[1], choice->facings);
        });
        std::set<std::pair<CarrierId, CarrierId>> pairs;
        for (const Corner& corner : corners)
            pairs.insert(std::minmax(layout.tiles[corner[0]].carrier, layout.tiles[corner[1]].carrier));
        const std::pair rank(pairs.size(), choice->price);
        open.emplace(rank, Candidate{std::move(barred), std::move(*choice), std::move(corners)});
    };
    consider({});
    if (open.empty()) return std::nullopt;
    auto best = std::pair(open.begin()->first, open.begin()->second.choice.facings);
    for (int turn = 0; turn < most_turns && !open.empty() && site.leeway.lids.empty(); ++turn) {
        const auto next = open.extract(open.begin());
        if (next.key() < best.first) best = {next.key(), next.mapped().choice.facings};
        if (next.mapped().corners.empty()) break;
        for (const FacetId tile : next.mapped().corners.front()) {
            if (layout.tiles[tile].face) continue;
            std::vector<FacetId> barred = next.mapped().barred;
            barred.push_back(tile);
            consider(std::move(barred));
        }
    }
    return std::move(best.second);
}

}  // namespace unmill::cancelling
