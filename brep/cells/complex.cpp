#include "brep/cells/complex.h"

#include <fmt/core.h>

#include "brep/geometry/intersection/contacts.h"
#include "brep/refusal.h"
#include "brep/topology/connectivity.h"

namespace unmill::cellular {
namespace {

template <class Key>
std::vector<Key> ids_meeting(const BoxIndex& index, const Box& box) {
    const std::vector<BoxIndex::Key> keys = index.meeting(box);
    return {keys.begin(), keys.end()};
}

}  // namespace

bool Arc::is_covered_by(OperandFace face) const {
    return std::ranges::find(covers, face, &Cover::face) != covers.end();
}

bool Arc::is_covered_by(OperandId operand) const {
    return std::ranges::any_of(covers, [&](const Cover& cover) { return cover.face.operand == operand; });
}

void Arc::add(const Cover& cover) {
    drop_if(within, [&](OperandId operand) { return operand == cover.face.operand; });
    const auto place = std::ranges::lower_bound(covers, cover.face, {}, &Cover::face);
    if (place == covers.end() || place->face != cover.face) {
        covers.insert(place, cover);
    } else {
        place->left = place->left || cover.left;
        place->right = place->right || cover.right;
    }
}

std::size_t Arc::fin_place(CarrierId carrier, bool forward) const {
    const auto is_it = [&](const Fin& fin) { return fin.carrier == carrier && fin.forward == forward; };
    return static_cast<std::size_t>(std::ranges::find_if(fins, is_it) - fins.begin());
}

Box Complex::padded(const Box& box, double gaps) const {
    if (box.isEmpty()) return box;
    return {box.min() - Vec3::Constant(gaps * gap()), box.max() + Vec3::Constant(gaps * gap())};
}

const Fin& Complex::fin_of(CarrierId carrier, Step step) const {
    const Arc& arc = arcs[step.arc];
    return arc.fins[arc.fin_place(carrier, step.forward)];
}

std::string Complex::describe(OperandFace face) const {
    if (const Operand& operand = operands[face.operand]; operand.is_open)
        return operand.shape->solid.sources(face.face).empty()
                   ? "an extended face"
                   : unmill::describe(operand.shape->solid, face.face);
    return fmt::format("{} of operand {}", unmill::describe(operands[face.operand].shape->solid, face.face),
                       face.operand.index() + 1);
}

std::vector<NodeId> Complex::nodes_near(const Box& box) const {
    return ids_meeting<NodeId>(node_index_, box);
}
std::vector<ArcId> Complex::arcs_near(const Box& box) const { return ids_meeting<ArcId>(arc_index_, box); }
std::vector<OperandId> Complex::operands_near(const Box& box) const {
    return ids_meeting<OperandId>(operand_index, box);
}

NodeId Complex::node_at(const Vec3& point) {
    NodeId nearest;
    double least = gap();
    for (const NodeId node : nodes_near(Box(point))) {
        const double distance = (nodes[node].point - point).norm();
        if (distance > least) continue;
        least = distance;
        nearest = node;
    }
    if (nearest) return nearest;
    const NodeId node = nodes.add({point});
    node_index_.insert(padded(Box(point)), node.index());
    return node;
}

void Complex::remove_node(NodeId node) {
    node_index_.erase(padded(Box(nodes[node].point)), node.index());
    nodes.remove(node);
}

ArcId Complex::add_arc(Arc arc) {
    arc.box = padded(unmill::box_of(*arc.curve, arc.range));
    arc.fins.clear();
    const ArcId id = arcs.add(std::move(arc));
    const auto [first, last] = arcs[id].ends;
    nodes.edit(first).arcs.push_back(id);
    if (last != first) nodes.edit(last).arcs.push_back(id);
    arc_index_.insert(arcs[id].box, id.index());
    changed_arcs.push_back(id);
    return id;
}

Arc& Complex::edit_arc(ArcId arc) {
    for (const Fin& fin : arcs[arc].fins) stale_rims.push_back(fin.rim);
    changed_arcs.push_back(arc);
    return arcs.edit(arc);
}

void Complex::remove_arc(ArcId arc) {
    for (const Fin& fin : arcs[arc].fins) stale_rims.push_back(fin.rim);
    for (const NodeId end : arcs[arc].ends)
        drop_if(nodes.edit(end).arcs, [&](ArcId other) { return other == arc; });
    arc_index_.erase(arcs[arc].box, arc.index());
    arcs.remove(arc);
}

void Complex::begin() {
    changed_arcs.clear();
    stale_rims.clear();
    marks_ = {operands.mark(), carriers.mark(), nodes.mark(), arcs.mark(), rims.mark(), facets.mark()};
}

void Complex::commit() {
    const auto commit_each = [](auto&... parts) { (parts.commit(), ...); };
    commit_each(operands, carriers, nodes, arcs, rims, facets, operand_index, node_index_, arc_index_);
}

void Complex::roll_back() {
    const auto restore = [&]<class... Rows>(Table<Rows>&... tables) {
        (tables.roll_back(std::get<typename Table<Rows>::Mark>(marks_)), ...);
    };
    restore(operands, carriers, nodes, arcs, rims, facets);
    for (BoxIndex* index : {&operand_index, &node_index_, &arc_index_}) index->roll_back();
}

void refuse_at(const Complex& complex, const Arc& arc, std::string_view fault) {
    const Vec3 point = arc.at(0.5).point;
    throw Refusal(
        RefusalKind::unsupported,
        fmt::format("the {} come too close to tell how they meet: {} at {}, near ({:.6g}, {:.6g}, {:.6g})",
                    complex.operands[arc.covers.back().face.operand].is_open ? "surfaces" : "solids", fault,
                    complex.describe(arc.covers.back().face), point.x(), point.y(), point.z()));
}

}  // namespace unmill::cellular
