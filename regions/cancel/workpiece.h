#pragma once

#include <span>

#include "brep/cells/box_index.h"
#include "brep/topology/solid.h"

namespace unmill {

/// A valid, normalised solid from which features are being cancelled, with an index of where its faces and
/// loops are, so that each cancel costs what lies near the feature. Faces keep their ids.
class Workpiece {
public:
    explicit Workpiece(Solid solid);

    const Solid& solid() const { return solid_; }
    /// These boxes hold their entities, with the tolerance to spare.
    const Box& box() const { return box_; }
    const Box& box_of(FaceId face) const { return face_boxes_[face]; }
    Box box_of(std::span<const FaceId> faces) const;
    const Box& box_of(LoopId loop) const { return loop_boxes_[loop]; }

    /// Those whose boxes meet `box`, in ascending order.
    std::vector<FaceId> faces_near(const Box& box) const;
    std::vector<LoopId> loops_near(const Box& box) const;

private:
    friend class Exchanger;

    void enter(LoopId loop);
    void enter(FaceId face, const Box& box);
    void forget(LoopId loop);
    void forget(FaceId face);
    Box measured(FaceId face) const;

    Solid solid_;
    Box box_;
    SideArray<FaceId, Box> face_boxes_;
    SideArray<LoopId, Box> loop_boxes_;
    cellular::BoxIndex face_index_, loop_index_;
};

}  // namespace unmill
