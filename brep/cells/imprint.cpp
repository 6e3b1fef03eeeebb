// Nodes come first, and every curve is then cut at the nodes that lie on it. So a piece of a curve is wholly
// on a face or wholly off it, and one point tells which. An arc that exists beats a new copy of itself.

#include "brep/cells/face_pairs.h"
#include "brep/cells/pieces.h"
#include "brep/cells/stages.h"
#include "brep/geometry/intersection/contacts.h"
#include "brep/geometry/isoline.h"
#include "brep/refusal.h"

namespace unmill::cellular {
namespace {

/// Asks at several points where the first lies on a boundary.
template <class Locate>
Location locate_arc(const Arc& arc, const Locate& locate) {
    for (const double fraction : plain_fractions)
        if (const Location location = locate(arc.at(fraction).point); location != Location::boundary)
            return location;
    return Location::boundary;
}

class Imprinter {
public:
    Imprinter(Complex& complex, OperandId operand)
        : complex_(complex),
          operand_(operand),
          shape_(complex.operands[operand].shape),
          box_(complex.operands[operand].box),
          first_new_node_(complex.nodes.capacity()) {}

    void run() {
        pairs_ = face_pairs_of(complex_, operand_);
        std::vector<Arc> edges = draft_edges();
        const std::vector<ArcId> old_arcs = complex_.arcs_near(box_);

        add_singular_nodes();
        for (const ArcId arc : old_arcs)
            add_contacts(complex_.arcs[arc], own_faces_near(complex_.arcs[arc].box));
        for (const Arc& edge : edges) add_contacts(edge, others_near(edge.box));
        for (const Arc& edge : edges)
            if (edge.covers.size() == 1 && complex_.operands[operand_].is_open) add_crossings(edge, old_arcs);
        add_vague_contacts();

        for (const ArcId arc : old_arcs) split(arc);
        first_new_arc_ = ArcId(complex_.arcs.capacity());
        for (Arc& edge : edges) lay_edge(std::move(edge));
        for (const FacePair& pair : pairs_)
            for (const Section& section : pair.intersection->sections) lay_section(pair, section);

        const bool has_holders = has_closed_operand();
        for (const ArcId arc : complex_.arcs_near(box_)) {
            add_covers(arc);
            if (has_holders) add_holders(arc);
        }
        for (std::size_t i = first_new_node_; i < complex_.nodes.capacity(); ++i)
            if (complex_.nodes[NodeId(i)].arcs.empty()) complex_.remove_node(NodeId(i));
    }

private:
    /// A contact whose place is ill defined, which gives way to any node near by.
    struct VagueContact {
        Arc arc;
        const Surface* surface;
        Vec3 point;
    };

    const Surface& surface_of(OperandFace face) const {
        return complex_.surface_of(complex_.seat_of(face).carrier);
    }
    Cover cover_of(OperandFace face) const { return {face, complex_.seat_of(face)}; }

    NearFaces own_faces_near(const Box& box) const { return faces_near(complex_, operand_, box); }
    NearFaces others_near(const Box& box) const { return other_faces_near(complex_, operand_, box); }

    std::vector<Arc> draft_edges() {
        const Solid& solid = shape_->solid;
        SideArray<VertexId, NodeId> nodes(solid.all<Vertex>().capacity());
        for (const VertexId vertex : solid.vertices())
            if (solid[vertex].halfedge) nodes[vertex] = add_corner(solid[vertex].point);
        std::vector<Arc> edges;
        edges.reserve(solid.all<Edge>().size());
        for (const EdgeId edge : solid.edges()) {
            Arc arc{{nodes[solid.origin(forward(edge))], nodes[solid.target(forward(edge))]},
                    {shape_, &solid.curve_of(edge)},
                    solid[edge].range};
            for (const HalfedgeId side : {forward(edge), backward(edge)}) {
                if (!solid.face_of(side)) continue;
                Cover cover = cover_of({operand_, solid.face_of(side)});
                cover.left = is_forward(side) != cover.seat.flipped;
                cover.right = !cover.left;
                arc.add(cover);
            }
            arc.edges = {{operand_, edge}};
            edges.push_back(std::move(arc));
        }
        for (const FaceId face : solid.faces())
            if (solid.halfedges_of(face).empty()) edges.push_back(belt_round({operand_, face}));
        for (Arc& edge : edges) edge.box = complex_.padded(box_of(*edge.curve, edge.range));
        return edges;
    }

    NodeId add_corner(const Vec3& point) {
        const NodeId node = complex_.node_at(point);
        if (!owns(complex_.nodes[node].corner_of, operand_))
            complex_.nodes.edit(node).corner_of.push_back(operand_);
        return node;
    }

    /// A whole sphere or torus gets an edge, so that every facet has a rim.
    Arc belt_round(OperandFace face) {
        const ParameterSpace space = parameter_space(surface_of(face));
        auto belt = isoline(surface_of(face), 1, space.v.at(plain_fractions[0]), space.u);
        if (!belt)
            throw Refusal(RefusalKind::unsupported, complex_.describe(face) + " is a whole offset surface");
        const NodeId node = add_corner(point_at(belt->first, belt->second.low));
        return {.ends = {node, node},
                .curve = std::make_shared<const Curve>(std::move(belt->first)),
                .range = belt->second,
                .covers = {cover_of(face)},
                .edges = {{operand_, EdgeId()}}};
    }

    void add_singular_nodes() {
        for (const FacePair& pair : pairs_)
            for (const Vec3& point : pair.intersection->points)
                if (pair.box.contains(point)) complex_.node_at(point);
    }

    void add_contacts(const Arc& arc, const NearFaces& faces) {
        for (const OperandFace face : faces) {
            const Surface& surface = surface_of(face);
            if (!is_analytic(surface) || lies_on_carrier(arc, face)) continue;
            for (const CurveContact& contact : contacts_of(*arc.curve, arc.range, surface, complex_.gap())) {
                const Vec3 point = point_at(*arc.curve, contact.t);
                if (!complex_.box_of(face).contains(point) ||
                    complex_.query_of(face).locate(point) == Location::outside)
                    continue;
                if (contact.vague) {
                    vague_.push_back({arc, &surface, point});
                } else {
                    complex_.node_at(point);
                }
            }
        }
    }

    /// A sheet's free edge has no second face to show where it crosses the edges on its own surface.
    void add_crossings(const Arc& edge, const std::vector<ArcId>& others) {
        const OperandFace face = edge.covers.front().face;
        for (const ArcId id : others) {
            const Arc& arc = complex_.arcs[id];
            if (arc.edges.empty() || !arc.box.intersects(edge.box) || !lies_on_carrier(arc, face)) continue;
            for (const Vec3& point : crossings_on(surface_of(face), edge, arc, complex_.gap()))
                complex_.node_at(point);
        }
    }

    bool lies_on_carrier(const Arc& arc, OperandFace face) const {
        const CarrierId carrier = complex_.seat_of(face).carrier;
        return std::ranges::any_of(arc.covers,
                                   [&](const Cover& cover) { return cover.seat.carrier == carrier; });
    }

    void add_vague_contacts() {
        // Curves that touch with a radius of 100 mm stay within the tolerance of each other for about this
        // far.
        const Vec3 reach = Vec3::Constant(std::sqrt(200 * complex_.gap()));
        for (const VagueContact& contact : vague_) {
            const auto will_do = [&](NodeId node) {
                const Vec3& point = complex_.nodes[node].point;
                return distance_to(*contact.surface, point) <= complex_.gap() &&
                       distance_to(contact.arc, point) <= complex_.gap();
            };
            if (std::ranges::none_of(complex_.nodes_near({contact.point - reach, contact.point + reach}),
                                     will_do))
                complex_.node_at(contact.point);
        }
    }

    void split(ArcId id) {
        const Spans spans = spans_of(complex_, complex_.arcs[id], complex_.arcs[id].box.intersection(box_));
        if (spans.empty()) return;
        Arc arc = complex_.arcs[id];
        complex_.remove_arc(id);
        for (const Span& span : spans) complex_.add_arc(narrow(arc, span));
    }

    void lay_edge(Arc edge) {
        Spans spans = spans_of(complex_, edge, edge.box);
        if (spans.empty()) spans.push_back({edge.ends, edge.range});
        for (const Span& span : spans) {
            const Arc& piece = narrow(edge, span);
            const Vec3& start = complex_.nodes[piece.ends[0]].point;
            if (piece.ends[0] == piece.ends[1] && (piece.at(0.5).point - start).norm() <= 2 * complex_.gap())
                continue;
            const std::optional<Step> twin = find_arc(complex_, piece);
            if (!twin) {
                complex_.add_arc(piece);
                continue;
            }
            Arc& arc = complex_.edit_arc(twin->arc);
            arc.edges.push_back(piece.edges.front());
            for (Cover cover : piece.covers) {
                if (!twin->forward) std::swap(cover.left, cover.right);
                arc.add(cover);
            }
        }
    }

    Location locate(const Arc& arc, OperandFace face) const {
        return locate_arc(arc, [&](const Vec3& point) {
            return complex_.box_of(face).contains(point) ? complex_.query_of(face).locate(point)
                                                         : Location::outside;
        });
    }

    /// The pieces inside both faces. One that runs along an edge of either is that edge already.
    void lay_section(const FacePair& pair, const Section& section) {
        Arc whole{.ends = {},
                  .curve = std::make_shared<const Curve>(section.curve),
                  .range = section.range,
                  .covers = {cover_of(pair.other), cover_of(pair.own)}};
        Spans spans = spans_of(complex_, whole, pair.box);
        if (spans.empty() && is_closed(section.curve, section.range)) spans.push_back({{}, section.range});
        for (const Span& span : spans) {
            Arc& piece = narrow(whole, span);
            const std::optional<Step> twin = piece.ends[0] ? find_arc(complex_, piece) : std::nullopt;
            const auto is_inside = [&](OperandFace face) {
                return !(twin && complex_.arcs[twin->arc].is_covered_by(face)) &&
                       locate(piece, face) == Location::inside;
            };
            if (twin) {
                for (const OperandFace face : {pair.own, pair.other})
                    if (is_inside(face)) complex_.edit_arc(twin->arc).add(cover_of(face));
            } else if (is_inside(pair.own) && is_inside(pair.other)) {
                if (!piece.ends[0]) piece.ends.fill(complex_.node_at(piece.at(0).point));
                complex_.add_arc(piece);
            }
        }
    }

    void add_covers(ArcId id) {
        const Arc& arc = complex_.arcs[id];
        // Edges that lie inside the faces of other operands, which is all that coincident faces need.
        const auto is_own = [&](const OperandEdge& edge) { return edge.operand == operand_; };
        if (std::ranges::any_of(arc.edges, is_own)) add_covers(id, others_near(arc.box));
        if (id < first_new_arc_) add_covers(id, own_faces_near(arc.box));
        // An operand may also touch itself just where it meets another.
        if (!arc.is_covered_by(operand_) || arc.covers.front().face.operand == operand_) return;
        add_covers(id, own_faces_near(arc.box));
        add_covers(id, others_near(arc.box));
    }

    void add_covers(ArcId id, const NearFaces& faces) {
        const Arc& arc = complex_.arcs[id];
        for (const OperandFace face : faces) {
            if (arc.is_covered_by(face) || !is_analytic(surface_of(face))) continue;
            const bool on_surface = lies_on_carrier(arc, face) ||
                                    lies_in(*arc.curve, arc.range, surface_of(face), complex_.gap());
            if (on_surface && locate(arc, face) == Location::inside)
                complex_.edit_arc(id).add(cover_of(face));
        }
    }

    bool has_closed_operand() const {
        for (const OperandId operand : complex_.operands.ids())
            if (!complex_.operands[operand].is_open) return true;
        return false;
    }

    void add_holders(ArcId id) {
        const Arc& arc = complex_.arcs[id];
        for (const OperandId operand :
             id < first_new_arc_ ? std::vector{operand_} : complex_.operands_near(arc.box)) {
            const Operand& holder = complex_.operands[operand];
            if (holder.is_open || arc.is_covered_by(operand)) continue;
            const Location location = locate_arc(arc, [&](const Vec3& point) {
                return holder.box.contains(point) ? holder.shape->query.locate(point) : Location::outside;
            });
            if (location == Location::boundary)
                refuse_at(complex_, arc, "an edge is neither on a face nor off it");
            if (location == Location::inside) complex_.edit_arc(id).within.push_back(operand);
        }
    }

    Complex& complex_;
    OperandId operand_;
    std::shared_ptr<const Shape> shape_;
    Box box_;
    std::size_t first_new_node_;
    ArcId first_new_arc_;
    std::vector<FacePair> pairs_;
    std::vector<VagueContact> vague_;
};

}  // namespace

void imprint(Complex& complex, OperandId operand) { Imprinter(complex, operand).run(); }

}  // namespace unmill::cellular
