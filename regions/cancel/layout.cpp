#include "regions/cancel/layout.h"

#include "brep/cells/stages.h"
#include "brep/geometry/compare.h"
#include "brep/geometry/intersection/level.h"
#include "brep/refusal.h"
#include "brep/topology/connectivity.h"
#include "regions/convexity.h"

namespace unmill::cancelling {
namespace {

using namespace cellular;

constexpr OperandId of_neighbours(0);
constexpr std::size_t most_work = 50000, usual_arcs = 256;
constexpr double price_of_extension = 1, price_of_lid = 3;

std::size_t work_of(const Curve& curve) {
    constexpr std::size_t straight = 1, round = 2, conic = 5, free_form = 24;
    if (std::holds_alternative<Line>(curve)) return straight;
    if (std::holds_alternative<Circle>(curve)) return round;
    return std::holds_alternative<IntersectionCurve>(curve) || std::holds_alternative<NurbsCurve>(curve)
               ? free_form
               : conic;
}

/// Whether the feature's face falls away behind the neighbour's surface at an edge of the neighbour.
bool falls_away(const Solid& solid, HalfedgeId side) {
    if (const EdgeConvexity kind = convexity_of(solid, edge_of(side)); kind != EdgeConvexity::smooth)
        return kind == EdgeConvexity::convex;
    const FaceId own = solid.face_of(side), other = solid.face_across(side);
    if (!is_analytic(solid.surface_of(other))) return bend_of(solid, other) == Bend::convex;
    const Axis at = along(solid, side, 0.5);
    const auto bending_of = [&](FaceId face) {
        const Level level = level_at(solid.surface_of(face), at.origin);
        return (solid[face].reversed ? -1 : 1) * level.bending(level.normal.cross(at.direction));
    };
    return bending_of(other) > bending_of(own);
}

class Layer {
public:
    Layer(const Site& site, Layout& layout)
        : site_(site), solid_(site.part.solid()), layout_(layout), complex_(layout.complex) {}

    void run() {
        complex_.begin();
        complex_.commit();  // nothing is ever undone, so no journal is kept
        complex_.arcs.reserve(usual_arcs);
        complex_.nodes.reserve(usual_arcs / 2);
        add_neighbours();
        if (site_.leeway.stock != nullptr) add_stock(*site_.leeway.stock);
        if (!site_.fills_stock) add_sheets();
        sort_fins(complex_);
        regroup_facets(complex_, retrace_rims(complex_));

        describe_tiles();
        layout_.sides.resize(complex_.arcs.capacity());
        layout_.boundary.resize(complex_.arcs.capacity());
        layout_.is_free.resize(complex_.arcs.capacity());
        for (const ArcId arc : complex_.arcs.ids()) {
            describe_sides(arc);
            if (stock_) keep_inside_stock(complex_.arcs[arc]);
        }
    }

private:
    OperandId add(Solid sheet) {
        const std::size_t before = complex_.arcs.capacity();
        const OperandId operand = enrol(complex_, std::move(sheet), true);
        spend(site_.leeway, complex_.operands.size());  // counted first, since imprinting may be refused
        imprint(complex_, operand);
        std::size_t work = 0;
        for (std::size_t i = before; i < complex_.arcs.capacity(); ++i)
            work += work_of(*complex_.arcs[ArcId(i)].curve);
        spend(site_.leeway, work);
        if ((work_ += work) > most_work)
            throw Refusal(RefusalKind::unsupported,
                          "the faces beside it meet in too many ways to be searched");
        layout_.kin.resize(complex_.carriers.capacity());
        return operand;
    }

    void add_neighbours() {
        for (const FaceId face : site_.neighbours) check_analytic(solid_, face);
        layout_.neighbours = excerpt_of(site_.part, site_.neighbours, site_.excerpted, site_.tolerance);
        // Long outlines are no sign of a hopeless search, so they take at most half of what it may spend.
        if (Effort* effort = site_.leeway.effort; effort != nullptr && effort->spent == 0) {
            std::size_t work = 0;
            for (const EdgeId edge : layout_.neighbours.edges) work += work_of(solid_.curve_of(edge));
            if (effort->limit > 0 && work > effort->limit / 2) effort->limit = work + effort->limit / 2;
        }
        add(std::move(layout_.neighbours.sheet));
    }

    void add_stock(const Workpiece& stock) {
        const Box reach = grown(site_.region, site_.region.diagonal().norm() / 10);
        if (std::vector<FaceId> near = stock.faces_near(reach); !near.empty())
            stock_ = add(excerpt_of(stock, std::move(near), reach, site_.tolerance).sheet);
        // A surface that bounds a convex stock is inside it nowhere but on its face, so it needs no sheet.
        if (stock_ && site_.has_convex_stock)
            for (const Seat& seat : complex_.operands[stock_].seats) extended_.push_back(seat.carrier);
    }

    CarrierId extend(const Surface& surface, const Box& box) {
        for (const CarrierId carrier : extended_)
            if (same_surface(complex_.surface_of(carrier), surface, site_.region, complex_.gap()))
                return carrier;
        const OperandId sheet = add(sheet_across(surface, box, extended_.size(), site_.tolerance));
        return extended_.emplace_back(complex_.seat_of({sheet, FaceId(0)}).carrier);
    }

    /// For each neighbour's carrier, the part of the region that it must reach.
    std::map<CarrierId, Box> reaches() const {
        std::map<CarrierId, Box> boxes;
        for (const ArcId id : complex_.arcs.ids()) {
            const Arc& arc = complex_.arcs[id];
            for (const Cover& cover : arc.covers) {
                if (cover.face.operand != of_neighbours) continue;
                Box& box = boxes[cover.seat.carrier];
                if (!std::isfinite(site_.reach)) {
                    box = site_.region;
                } else if (is_on_boundary(arc)) {
                    box.extend(grown(arc.box, site_.reach).intersection(site_.region));
                }
            }
        }
        return boxes;
    }

    bool is_on_boundary(const Arc& arc) const {
        if (arc.edges.empty() || arc.edges.front().operand != of_neighbours || !arc.edges.front().edge)
            return false;
        const HalfedgeId side = layout_.neighbours.original(forward(arc.edges.front().edge));
        return holds(site_.feature, solid_.face_of(side)) || holds(site_.feature, solid_.face_across(side));
    }

    void add_sheets() {
        std::map<CarrierId, Box> boxes = reaches();
        for (std::size_t i = 0; i < site_.neighbours.size(); ++i) {
            const Seat seat = complex_.seat_of({of_neighbours, FaceId(i)});
            const Box& box = boxes[seat.carrier];
            const CarrierId carrier =
                extend(Surface(complex_.surface_of(seat.carrier)), box.isEmpty() ? site_.region : box);
            Kin& kin = layout_.kin[carrier][seat.flipped ? 0 : 1];
            if (!kin.face) kin = {site_.neighbours[i], true, price_of_extension};
        }
        for (const Lid& lid : site_.leeway.lids) {
            const CarrierId carrier = extend(lid.surface, site_.region);
            for (Kin& kin : layout_.kin[carrier])
                if (!kin.face) kin = {lid.beside, false, price_of_lid};
        }
    }

    int facing_of(OperandFace face) const { return complex_.seat_of(face).flipped ? -1 : 1; }

    int facing_in_stock(const FacetOwners& owners) const {
        const auto found = std::ranges::find(owners.faces, stock_, &OperandFace::operand);
        return found == owners.faces.end() ? 0 : facing_of(*found);
    }

    void describe_tiles() {
        layout_.tiles.resize(complex_.facets.capacity());
        for (const RimId rim : complex_.rims.ids())
            layout_.tiles[complex_.rims[rim].facet].rims.push_back(rim);
        for (const FacetId id : complex_.facets.ids()) {
            const Facet& facet = complex_.facets[id];
            Tile& tile = layout_.tiles[id];
            tile.carrier = facet.carrier;
            const std::array<Kin, 2>& kin = layout_.kin[facet.carrier];
            tile.prices = {kin[0].price, kin[1].price};
            const int in_stock = facing_in_stock(facet.owners);
            if (in_stock != 0)
                tile.prices = {in_stock < 0 ? price_of_extension : 0, in_stock > 0 ? price_of_extension : 0};
            tile.low = tile.prices[0] > 0 ? -1 : 0;
            tile.high = tile.prices[1] > 0 ? 1 : 0;
            if (const OperandFace first = facet.owners.faces.front(); first.operand == of_neighbours) {
                tile.face = layout_.neighbours.original(first.face);
                tile.facing = facing_of(first);
                tile.low = std::min(tile.facing, 0);
                tile.high = std::max(tile.facing, 0);
                if (in_stock != 0) tile.fix();
            }
            if (site_.fills_stock) tile.low = tile.high = in_stock;
        }
    }

    void describe_sides(ArcId id) {
        const Arc& arc = complex_.arcs[id];
        const Solid& sheet = complex_.operands[of_neighbours].shape->solid;
        for (const OperandEdge held : arc.edges) {
            if (held.operand != of_neighbours || !held.edge) continue;
            const Curve& curve = sheet.curve_of(held.edge);
            const CurvePoint at = arc.at(0.5);
            const bool same_way =
                &curve == arc.curve.get() ||
                evaluate(curve, parameter_of(curve, at.point, sheet[held.edge].range)).first.dot(at.first) >
                    0;
            for (const HalfedgeId copy : {forward(held.edge), backward(held.edge)}) {
                if (!sheet.face_of(copy)) continue;
                const HalfedgeId side = layout_.neighbours.original(copy);
                const bool ahead = is_forward(copy) == same_way;
                layout_.sides[id].emplace_back(side, ahead);
                if (holds(site_.feature, solid_.face_across(side))) {
                    layout_.boundary[id] += ahead ? 1 : -1;
                    if (site_.leeway.stock != nullptr && !site_.fills_stock) only_add(arc, side);
                } else if (!sheet.face_across(copy)) {
                    layout_.is_free[id] = true;
                    for (const Fin& fin : arc.fins) layout_.tiles[layout_.tile_of(fin)].fix();
                }
            }
        }
    }

    /// At the feature's boundary, a neighbour cannot both lose ground and gain material, nor go on into it.
    void only_add(const Arc& arc, HalfedgeId side) {
        for (const Fin& fin : arc.fins) {
            Tile& tile = layout_.tiles[layout_.tile_of(fin)];
            if (tile.face != solid_.face_of(side)) continue;
            if (falls_away(solid_, side)) return tile.fix();
            if (const std::size_t beyond = arc.fin_place(fin.carrier, !fin.forward); beyond < arc.fins.size())
                if (Tile& next = layout_.tiles[layout_.tile_of(arc.fins[beyond])]; next.facing == 0)
                    next.fix();
        }
    }

    /// Bars the tiles that leave an arc of the stock on its outside. No lamina reaches the others there.
    void keep_inside_stock(const Arc& arc) {
        const auto is_stock = [&](const Fin& fin) { return facing_in_stock(fin.owners) != 0; };
        if (std::ranges::count_if(arc.fins, is_stock) < 2) return;
        bool outside = false;
        for (std::size_t i = 0; i < 2 * arc.fins.size(); ++i) {
            const Fin& fin = arc.fins[i % arc.fins.size()];
            if (const int facing = facing_in_stock(fin.owners); facing != 0) {
                outside = (facing > 0) == fin.forward;
            } else if (outside) {
                layout_.tiles[layout_.tile_of(fin)].fix();
            }
        }
    }

    const Site& site_;
    const Solid& solid_;
    Layout& layout_;
    Complex& complex_;
    OperandId stock_;
    std::size_t work_ = 0;
    std::vector<CarrierId> extended_;
};

}  // namespace

void spend(const Leeway& leeway, std::size_t work) {
    Effort* effort = leeway.effort;
    if (effort != nullptr && (effort->spent += work) > effort->limit)
        throw Refusal(RefusalKind::unsupported, "the search for it was given up as too long");
}

std::size_t work_on(const Solid& solid, FaceId face) {
    constexpr std::size_t work_of_free_form = 300;
    const Surface& surface = solid.surface_of(face);
    if (!is_analytic(surface)) return work_of_free_form;
    std::size_t work = 0;
    for (const HalfedgeId side : solid.halfedges_of(face)) work += work_of(solid.curve_of(edge_of(side)));
    return std::holds_alternative<Plane>(surface) ? 1 + work / 4 : work;
}

void check_analytic(const Solid& solid, FaceId neighbour) {
    if (!is_analytic(solid.surface_of(neighbour)))
        throw Refusal(RefusalKind::unsupported,
                      describe(solid, neighbour) + " beside it is free-form, and cannot be extended");
}

std::unique_ptr<Layout> layout_of(const Site& site) {
    auto layout = std::make_unique<Layout>(site.tolerance);
    Layer(site, *layout).run();
    return layout;
}

}  // namespace unmill::cancelling
