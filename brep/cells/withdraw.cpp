#include "brep/cells/stages.h"
#include "brep/geometry/compare.h"

namespace unmill::cellular {
namespace {

/// An arc is there for an operand's edge, or for two operands that meet on two surfaces.
bool is_needed(const Arc& arc) {
    if (!arc.edges.empty()) return true;
    const auto is_across = [&](const Cover& cover) {
        return cover.seat.carrier != arc.covers.front().seat.carrier;
    };
    return std::ranges::any_of(arc.covers, is_across) &&
           arc.covers.front().face.operand != arc.covers.back().face.operand;
}

void strip(Complex& complex, ArcId id, OperandId operand) {
    if (!complex.arcs[id].is_covered_by(operand) && !owns(complex.arcs[id].within, operand)) return;
    Arc& arc = complex.edit_arc(id);
    drop_if(arc.covers, [&](const Cover& cover) { return cover.face.operand == operand; });
    drop_if(arc.edges, [&](const OperandEdge& edge) { return edge.operand == operand; });
    drop_if(arc.within, [&](OperandId holder) { return holder == operand; });
    if (!is_needed(arc)) complex.remove_arc(id);
}

/// `kept` stretched over `gone`, which it meets at `node`, if they are pieces of one curve and alike.
std::optional<Arc> joined(const Complex& complex, const Arc& kept, const Arc& gone, NodeId node) {
    if (kept.ends[0] == kept.ends[1] || gone.ends[0] == gone.ends[1] || kept.edges != gone.edges ||
        !std::ranges::equal(kept.covers, gone.covers, {}, &Cover::face, &Cover::face) ||
        !same_curve(*kept.curve, *gone.curve, gone.box, complex.gap()))
        return std::nullopt;
    Arc arc = kept;
    const bool onwards = kept.ends[1] == node;
    const NodeId far = gone.ends[gone.ends[0] == node ? 1 : 0];
    double& moving = onwards ? arc.range.high : arc.range.low;
    moving += onwards ? gone.range.length() : -gone.range.length();
    arc.ends[onwards ? 1 : 0] = far;
    if (!complex.tolerance.same(point_at(*arc.curve, moving), complex.nodes[far].point)) return std::nullopt;
    return arc;
}

void tidy(Complex& complex, NodeId id, OperandId operand) {
    if (owns(complex.nodes[id].corner_of, operand))
        drop_if(complex.nodes.edit(id).corner_of, [&](OperandId other) { return other == operand; });
    const Node& node = complex.nodes[id];
    if (node.arcs.size() == 2 && node.corner_of.empty()) {
        const ArcId first = node.arcs[0], second = node.arcs[1];
        if (std::optional<Arc> arc = joined(complex, complex.arcs[first], complex.arcs[second], id)) {
            complex.remove_arc(first);
            complex.remove_arc(second);
            complex.add_arc(std::move(*arc));
        }
    }
    if (node.arcs.empty()) complex.remove_node(id);
}

}  // namespace

void withdraw(Complex& complex, OperandId operand) {
    const Operand row = complex.operands[operand];
    for (const ArcId arc : complex.arcs_near(row.box)) strip(complex, arc, operand);
    for (const NodeId node : complex.nodes_near(row.box)) tidy(complex, node, operand);
    for (const FaceId face : row.shape->solid.faces()) {
        const CarrierId carrier = row.seats[face].carrier;
        if (--complex.carriers.edit(carrier).face_count == 0) complex.carriers.remove(carrier);
    }
    complex.operand_index.erase(row.box, operand.index());
    complex.operands.remove(operand);
}

}  // namespace unmill::cellular
