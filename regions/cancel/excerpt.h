#pragma once

#include "regions/cancel/workpiece.h"

// Open shells. They are kept as solids in which a free edge has one side in a loop without a face.

namespace unmill::cancelling {

/// A stretch of a curve, as a loop runs along it.
struct Stretch {
    const Curve* curve;
    Interval range;
    bool forward = true;
};

/// An open shell without faces.
Solid empty_sheet(Tolerance tolerance);
/// Adds a face that shares no edge.
FaceId add_loose_face(Solid& sheet, const Surface& surface, const std::vector<std::vector<Stretch>>& loops);

/// A face on an analytic surface that reaches beyond `box` on all sides, or as far as the surface goes.
/// Sheets with different numbers end in different places.
Solid sheet_across(const Surface& surface, const Box& box, std::size_t number, Tolerance tolerance);

/// A copy of some faces, and what each of its entities is a copy of.
struct Excerpt {
    Solid sheet;
    std::vector<FaceId> faces;
    std::vector<LoopId> loops;  ///< In no order.
    std::vector<EdgeId> edges;

    FaceId original(FaceId face) const { return faces[face.index()]; }
    HalfedgeId original(HalfedgeId side) const {
        return is_forward(side) ? forward(edges[edge_of(side).index()])
                                : backward(edges[edge_of(side).index()]);
    }
};

/// `faces` are in ascending order. It is true to them inside `box`: a plane's loops outside it are left out.
Excerpt excerpt_of(const Workpiece& part, std::vector<FaceId> faces, const Box& box, Tolerance tolerance);

inline Box grown(const Box& box, double margin) {
    return {box.min() - Vec3::Constant(margin), box.max() + Vec3::Constant(margin)};
}

template <class Sorted, class Value>
bool holds(const Sorted& values, const Value& value) {
    return std::ranges::binary_search(values, value);
}

}  // namespace unmill::cancelling
