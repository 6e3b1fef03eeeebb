#pragma once

#include "regions/cancel/lamina.h"
#include "regions/cancel/workpiece.h"

namespace unmill::cancelling {

/// Where a lamina is looked for.
struct Range {
    Box region;
    double reach = infinity;  ///< Of each extension, from its own stretch of the feature's boundary.
};

/// A feature and the faces that take part in closing over it: at first, those that share an edge with it.
class Neighbourhood {
public:
    /// Throws Refusal unless `feature` is some of the part's faces.
    Neighbourhood(const Workpiece& part, std::vector<FaceId> feature);

    // Faces are in ascending order.
    const std::vector<FaceId>& feature() const { return feature_; }
    const std::vector<FaceId>& faces() const { return faces_; }
    std::vector<FaceId> faces_in(const Box& region) const;
    /// The feature's boundary, on the neighbours' side.
    const std::vector<HalfedgeId>& boundary() const { return boundary_; }
    bool is_cut_all_round() const;

    /// Ever wider ranges inside `limit`.
    std::vector<Range> ladder(const Box& limit) const;

    /// The other faces along the loops that the boundary is in: all, or those that reach the feature's box.
    std::vector<FaceId> outer_ring(bool only_near) const;
    /// The planes of the outer ring that the feature lies behind and the lamina rises through. The feature
    /// may have cut away all of such a face that was near it.
    std::vector<FaceId> overtopped_by(const Lamina& lamina) const;
    /// False where none is new, or they are so many that the search would be slow.
    bool take_in(const std::vector<FaceId>& faces);
    void take_in_all();

private:
    double breadth() const;

    const Workpiece& part_;
    const Solid& solid_;
    std::vector<FaceId> feature_, faces_;
    std::vector<HalfedgeId> boundary_;
    Box box_;
};

}  // namespace unmill::cancelling
