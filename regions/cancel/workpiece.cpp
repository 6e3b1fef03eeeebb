#include "regions/cancel/workpiece.h"

#include "brep/geometry/intersection/contacts.h"
#include "brep/measure/face_query.h"

namespace unmill {
namespace {

template <class Key>
std::vector<Key> keys_meeting(const cellular::BoxIndex& index, const Box& box) {
    const std::vector<cellular::BoxIndex::Key> keys = index.meeting(box);
    return {keys.begin(), keys.end()};
}

template <class Key>
void file_under(cellular::BoxIndex& index, SideArray<Key, Box>& boxes, Key key, const Box& box) {
    if (boxes.size() <= key.index()) boxes.resize(key.index() + 1);
    index.erase(boxes[key], key.index());
    index.insert(boxes[key] = box, key.index());
    index.commit();
}

}  // namespace

Workpiece::Workpiece(Solid solid) : solid_(std::move(solid)) {
    for (const LoopId loop : solid_.loops()) enter(loop);
    for (const FaceId face : solid_.faces()) enter(face, measured(face));
}

Box Workpiece::box_of(std::span<const FaceId> faces) const {
    Box box;
    for (const FaceId face : faces) box.extend(face_boxes_[face]);
    return box;
}

std::vector<FaceId> Workpiece::faces_near(const Box& box) const {
    return keys_meeting<FaceId>(face_index_, box);
}

std::vector<LoopId> Workpiece::loops_near(const Box& box) const {
    return keys_meeting<LoopId>(loop_index_, box);
}

void Workpiece::enter(LoopId loop) {
    Box box;
    for (const HalfedgeId side : solid_.halfedges_of(loop)) {
        const Edge& edge = solid_[edge_of(side)];
        box.extend(solid_[solid_.origin(side)].point);
        if (!std::holds_alternative<Line>(solid_[edge.curve]))
            box.extend(unmill::box_of(solid_[edge.curve], edge.range));
    }
    const Vec3 room = Vec3::Constant(solid_.tolerance().length());
    file_under(loop_index_, loop_boxes_, loop, box.isEmpty() ? box : Box(box.min() - room, box.max() + room));
}

void Workpiece::enter(FaceId face, const Box& box) {
    file_under(face_index_, face_boxes_, face, box);
    box_.extend(box);
}

void Workpiece::forget(LoopId loop) { file_under(loop_index_, loop_boxes_, loop, {}); }
void Workpiece::forget(FaceId face) { file_under(face_index_, face_boxes_, face, {}); }

Box Workpiece::measured(FaceId face) const {
    const Surface& surface = solid_.surface_of(face);
    // A plane or a cylinder is made of straight lines that end on its edges.
    if (!std::holds_alternative<Plane>(surface) && !std::holds_alternative<Cylinder>(surface))
        return FaceQuery(solid_, face).box();
    Box box;
    for (const LoopId loop : solid_.loops_of(face)) box.extend(loop_boxes_[loop]);
    return box;
}

}  // namespace unmill
