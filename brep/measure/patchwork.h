#pragma once

#include "brep/measure/chart.h"

namespace unmill {

/// A coarse grid over a free-form face, from which Newton's method starts.
class Patchwork {
public:
    explicit Patchwork(const Chart& chart);

    struct Crossing {
        double distance;
        Vec2 uv;
    };

    /// Holds the whole face, with room to spare.
    const Box& box() const { return box_; }
    /// Where `ray` crosses the surface over the grid, inside the face or not.
    std::vector<Crossing> crossings(const Surface& surface, const Axis& ray, Interval reach) const;
    /// The parameters of the summits along `direction` that may be higher than `floor`.
    std::vector<Vec2> summits(const Surface& surface, const Vec3& direction, double floor) const;

private:
    const Vec3& node(std::size_t i, std::size_t j) const { return nodes_[i * v_.size() + j]; }
    const Box& cell(std::size_t i, std::size_t j) const { return cells_[i * (v_.size() - 1) + j]; }

    std::vector<double> u_, v_;
    std::vector<Vec3> nodes_;
    std::vector<Box> cells_, rows_;
    Box box_;
};

}  // namespace unmill
