#pragma once

#include "brep/measure/mass.h"
#include "views/manufacturing/proof/budget.h"
#include "views/manufacturing/proof/ledger.h"

namespace unmill {

/// What all unwindings of one part share. The stock must hold the part.
struct Groundwork {
    /// `effort` scales the budget.
    Groundwork(const Solid& finished, const Solid& stock, double effort = 1);

    /// Of a shape that differs from the part only in these faces, in ascending order, and those that one of
    /// the two lacks.
    double volume_of(const Solid& shape, const std::vector<FaceId>& changed) const;

    Workpiece part;
    proof::Blank blank;
    Mass part_mass, stock_mass;
    proof::Budget budget;

private:
    Vec3 middle_;
    SideArray<FaceId, double> shares_;  ///< Of the part's volume.
};

}  // namespace unmill
