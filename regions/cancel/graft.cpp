// Each fin of a tile that is a face is a piece of a halfedge. Pieces that face each other across the material
// are mates; mates on one carrier are sewn away, and the rest are traced into loops.

#include "regions/cancel/graft.h"

#include "brep/disjoint_sets.h"
#include "regions/cancel/layout.h"

namespace unmill::cancelling {
namespace {

using namespace cellular;
using Place = std::uint32_t;
using Skin = boost::container::small_vector<Place, 4>;

constexpr Place nowhere = std::numeric_limits<Place>::max();

struct Piece {
    ArcId arc;
    FacetId tile;
    bool ahead = true;     ///< It runs the arc's way.
    HalfedgeId side = {};  ///< That it is a part of, where nothing changes round its arc.
    Place next = nowhere, mate = nowhere;
    bool is_sewn = false, is_traced = false;
    HalfedgeId new_side = {};
};

class Grafter {
public:
    Grafter(const Solid& solid, const Layout& layout, const Facings& facings)
        : solid_(solid),
          layout_(layout),
          complex_(layout.complex),
          facings_(facings),
          faces_(facings.size()) {}

    Graft run() {
        first_piece_.resize(complex_.arcs.capacity());
        for (const ArcId arc : complex_.arcs.ids()) add_pieces(arc);
        for (const RimId rim : complex_.rims.ids()) link_round(complex_.rims[rim]);
        std::vector<std::vector<Place>> loops;
        for (Place place = 0; place < pieces_.size(); ++place)
            if (facings_[pieces_[place].tile] != 0 && !pieces_[place].is_sewn && !pieces_[place].is_traced)
                loops.push_back(trace(place));
        drop_collapsed_edges();
        sort_distinct(graft_.dropped_edges);

        add_faces();
        for (const std::vector<Place>& loop : loops)
            face_with(pieces_[loop.front()].tile).loops.push_back(uses_of(loop));
        graft_.dropped_loops = layout_.neighbours.loops;
        return std::move(graft_);
    }

private:
    /// An edge that is shorter than the tolerance has no arc.
    void drop_collapsed_edges() {
        std::vector<EdgeId> laid;
        for (const Layout::Sides& sides : layout_.sides)
            for (const auto& entry : sides) laid.push_back(edge_of(entry.first));
        sort_distinct(laid);
        for (const EdgeId edge : layout_.neighbours.edges)
            if (!holds(laid, edge)) graft_.dropped_edges.push_back(edge);
    }

    bool changes(const Fin& fin) const {
        return facings_[layout_.tile_of(fin)] != layout_.tiles[layout_.tile_of(fin)].facing;
    }

    void add_pieces(ArcId id) {
        const Arc& arc = complex_.arcs[id];
        first_piece_[id] = static_cast<Place>(pieces_.size());
        const bool is_changed = std::ranges::any_of(arc.fins, [&](const Fin& fin) { return changes(fin); });
        Skin skin;
        for (const Fin& fin : arc.fins) {
            const FacetId tile = layout_.tile_of(fin);
            if (facings_[tile] != 0) skin.push_back(static_cast<Place>(pieces_.size()));
            Piece& piece = pieces_.emplace_back(Piece{id, tile, fin.forward == (facings_[tile] > 0)});
            for (const auto& [side, ahead] : layout_.sides[id]) {
                if (is_changed) graft_.dropped_edges.push_back(edge_of(side));
                if (!is_changed && solid_.face_of(side) == layout_.tiles[tile].face && ahead == piece.ahead)
                    piece.side = side;
            }
        }
        if (!is_changed) return mate_as_before(skin);
        // The material lies anticlockwise from a piece that runs back.
        for (std::size_t i = 0; i < skin.size(); ++i)
            if (!pieces_[skin[i]].ahead) mate(skin[i], skin[(i + 1) % skin.size()]);
    }

    void mate_as_before(const Skin& skin) {
        for (const Place first : skin) {
            for (const Place second : skin) {
                const Piece &a = pieces_[first], &b = pieces_[second];
                const bool were_mates =
                    a.side ? b.side == twin(a.side)
                           : !b.side && layout_.tiles[a.tile].face == layout_.tiles[b.tile].face;
                if (first < second && were_mates) mate(first, second);
            }
        }
    }
    void mate(Place first, Place second) {
        Piece &a = pieces_[first], &b = pieces_[second];
        if (a.ahead == b.ahead) refuse_at(complex_, complex_.arcs[a.arc], "the lamina does not close");
        a.mate = second;
        b.mate = first;
        a.is_sewn = b.is_sewn = !a.side && layout_.tiles[a.tile].carrier == layout_.tiles[b.tile].carrier;
        if (a.is_sewn) faces_.unite(a.tile.index(), b.tile.index());
    }

    void link_round(const Rim& rim) {
        const auto place_of = [&](std::size_t i) {
            const Step step = rim.steps[i % rim.steps.size()];
            return first_piece_[step.arc] +
                   static_cast<Place>(complex_.arcs[step.arc].fin_place(rim.carrier, step.forward));
        };
        const bool ahead = facings_[rim.facet] > 0;
        for (std::size_t i = 0; i < rim.steps.size(); ++i)
            pieces_[place_of(ahead ? i : i + 1)].next = place_of(ahead ? i + 1 : i);
    }

    const Vec3& start_of(const Piece& piece) const {
        return complex_.nodes[complex_.arcs[piece.arc].ends[piece.ahead ? 0 : 1]].point;
    }
    bool starts_its_side(const Piece& piece) const {
        return complex_.tolerance.same(start_of(piece), solid_[solid_.origin(piece.side)].point);
    }

    std::vector<Place> trace(Place first) {
        std::vector<Place> loop;
        for (Place place = first; !std::exchange(pieces_[place].is_traced, true);) {
            loop.push_back(place);
            const HalfedgeId before = pieces_[place].side;
            place = pieces_[place].next;
            while (pieces_[place].is_sewn) place = pieces_[pieces_[place].mate].next;
            // An edge that a loop enters halfway has been met by a new one.
            if (const Piece& piece = pieces_[place];
                piece.side && piece.side != before && !starts_its_side(piece))
                graft_.dropped_edges.push_back(edge_of(piece.side));
        }
        return loop;
    }

    std::vector<Graft::Use> uses_of(const std::vector<Place>& loop) {
        std::vector<Graft::Use> uses;
        for (const Place place : loop) {
            Piece& piece = pieces_[place];
            if (piece.side && !holds(graft_.dropped_edges, edge_of(piece.side))) {
                if (starts_its_side(piece)) uses.push_back({piece.side, false});
                continue;
            }
            const Arc& arc = complex_.arcs[piece.arc];
            if (piece.mate == nowhere)
                refuse_at(complex_, arc, "the lamina ends on a face that is no neighbour");
            if (!piece.new_side) {
                const EdgeId edge(graft_.edges.size());
                graft_.edges.push_back(
                    {*arc.curve,
                     arc.range,
                     {complex_.nodes[arc.ends[0]].point, complex_.nodes[arc.ends[1]].point}});
                piece.new_side = piece.ahead ? forward(edge) : backward(edge);
                pieces_[piece.mate].new_side = twin(piece.new_side);
            }
            uses.push_back({piece.new_side, true});
        }
        return uses;
    }

    Graft::NewFace& face_with(FacetId tile) { return graft_.faces[face_places_[faces_.find(tile.index())]]; }

    void add_faces() {
        face_places_.resize(facings_.size());
        std::vector<FaceId> survivors;
        for (const FacetId id : complex_.facets.ids()) {
            if (facings_[id] == 0) continue;
            const Tile& tile = layout_.tiles[id];
            if (faces_.find(id.index()) == id.index()) {
                face_places_[id.index()] = graft_.faces.size();
                const Kin& kin = layout_.kin[tile.carrier][facings_[id] > 0 ? 1 : 0];
                graft_.faces.push_back({{}, kin.face, {}, facings_[id] < 0, {}});
                if (!kin.shares_surface) graft_.faces.back().surface = complex_.surface_of(tile.carrier);
            }
            if (!tile.face) continue;
            face_with(id).forebears.push_back(tile.face);
            survivors.push_back(tile.face);
        }
        for (Graft::NewFace& face : graft_.faces) sort_distinct(face.forebears);
        sort_distinct(survivors);
        std::ranges::set_difference(layout_.neighbours.faces, survivors, std::back_inserter(graft_.buried));
    }

    const Solid& solid_;
    const Layout& layout_;
    const Complex& complex_;
    const Facings& facings_;
    std::vector<Piece> pieces_;
    SideArray<ArcId, Place> first_piece_;
    DisjointSets faces_;
    std::vector<std::size_t> face_places_;
    Graft graft_;
};

}  // namespace

Graft graft_of(const Solid& solid, const Layout& layout, const Facings& facings) {
    return Grafter(solid, layout, facings).run();
}

}  // namespace unmill::cancelling
