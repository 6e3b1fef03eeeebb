#pragma once

#include "views/design/cells/extent.h"

namespace unmill::design {

/// The shape of a feature that has a reach, at any length, cut to the faces that the reach names. All throw
/// Refusal where that gives no solid.
class Prism {
public:
    /// How far it is drawn beyond all that may end it, in millimetres.
    static constexpr double overrun = 1;

    Prism(const Graph& graph, const Definition& feature, ExtentLookup extent_of);

    /// Its origin is on the near face, and its z points to the far one.
    const Frame& frame() const { return frame_; }
    /// Of the far face, as last solved.
    double height() const { return height_; }
    /// The value of the parameter that puts the far face at this height.
    double length_at(double height) const;

    /// Holds it, however long it is.
    Box ray() const;
    /// Of a box in the model's coordinates; none where that is beside the prism.
    Interval heights_of(const Box& box) const;

    Extent up_to(double height) const;
    Extent up_to(const Reference& face) const;

private:
    Extent drawn(double height, double lead) const;
    Axis plane_of(const Reference& face, double way) const;
    Extent owner_of(const Reference& face) const;
    Interval heights_of(const Reference& face) const;

    const Graph& graph_;
    const Definition& feature_;
    const Reach& reach_;
    ExtentLookup extent_of_;
    Evaluator evaluator_;
    Frame frame_;
    double height_ = 0;
    Box outline_;  ///< In `frame_`.
};

/// Enough to hold all that only touches it.
Box padded(const Box& box);

}  // namespace unmill::design
