#pragma once

#include "brep/mesh/border.h"
#include "brep/mesh/triangulation.h"

namespace unmill {

/// Lays the square of a Triangulation over the parameters of a face: one period of those that wrap, and the
/// others with room to spare.
class Lattice {
public:
    Lattice(const Chart& chart, const Border& border);

    GridStep place_of(const Vec2& uv) const;
    Vec2 parameters_at(const GridStep& place) const {
        return origin_ + place.cast<double>().cwiseProduct(unit_);
    }

    /// Steps of equal weight stray about equally from the surface, so triangles grow long where it is flat.
    Vec2 weights() const;
    /// About how many smooth pieces of the surface a step passes.
    double pieces_in(const GridStep& step) const { return step.cast<double>().cwiseAbs().dot(density_); }

private:
    const Surface& surface_;
    Eigen::AlignedBox2d span_;
    Vec2 origin_, unit_, density_;
};

}  // namespace unmill
