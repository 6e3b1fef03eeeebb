#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "brep/geometry/space.h"

namespace unmill {

/// A place or a step on a grid of whole numbers, where the test for a left turn is exact.
using GridStep = Eigen::Matrix<std::int64_t, 2, 1>;

inline std::int64_t turn(const GridStep& a, const GridStep& b) { return a.x() * b.y() - a.y() * b.x(); }

/// A constrained Delaunay triangulation of a square, whose opposite sides may be glued to make a tube or a
/// torus. A side holds the step from its start to its end, so nothing needs to know where the glue is.
class Triangulation {
public:
    using Node = std::uint32_t;
    using Side = std::uint32_t;                    ///< Its triangle is on its left, and `side ^ 1` runs back.
    static constexpr std::int64_t size = 1 << 28;  ///< Products of steps of several sizes fit 64 bits.
    static constexpr Side none = ~Side{0};

    /// What is known of a side that must stay.
    struct Fence {
        int count = 0;         ///< How many loops run along the side, less those that run back.
        bool is_wall = false;  ///< The surface ends here.
        std::uint32_t tag = none;
    };

    /// `weights` are the lengths of a step along each axis. The square's corners are the first nodes.
    Triangulation(std::array<bool, 2> wraps, const Vec2& weights);

    std::size_t node_count() const { return nodes_.size(); }
    std::size_t side_count() const { return sides_.size(); }
    /// Only a torus has none.
    bool is_on_rim(Node node) const { return node < rim_nodes_; }
    const GridStep& place(Node node) const { return nodes_[node].place; }
    Side side_from(Node node) const { return nodes_[node].side; }
    Node origin(Side side) const { return sides_[side].origin; }
    /// None beyond the rim.
    Side next(Side side) const { return sides_[side].next; }
    Side previous(Side side) const { return next(next(side)); }
    const GridStep& step(Side side) const { return sides_[side].step; }
    /// The shortest way between two places.
    GridStep step_between(const GridStep& from, const GridStep& to) const;
    Vec2 weighted(const GridStep& step) const { return step.cast<double>().cwiseProduct(weights_); }

    bool is_fixed(Side side) const { return sides_[side].is_fixed; }
    const Fence& fence(Side side) const { return sides_[side].fence; }
    void fix(Side side, const Fence& fence);
    Fence release(Side side);

    /// A number on each triangle, which its parts inherit.
    int winding(Side side) const { return sides_[side].winding; }
    void set_winding(Side side, int winding);

    /// Whether the side was made or flipped since `settle` was last called for it.
    bool is_fresh(Side side) const { return sides_[side & ~1U].is_fresh; }
    void settle(Side side) { sides_[side & ~1U].is_fresh = false; }

    /// The node at a place inside the rim: a new one, unless there is one. No side may be fixed yet.
    Node insert(const GridStep& place, Node near);
    /// These add a node at `offset` from the start of `side`, unless a triangle would lose its area.
    bool split_side(Side side, const GridStep& offset);
    bool split_triangle(Side side, const GridStep& offset);

    bool can_flip(Side side) const;
    /// The side then runs from the far corner on its right to that on its left.
    void flip(Side side);
    /// Flips these sides, and others in turn, where that makes the triangles rounder.
    void relax(std::vector<Side> sides);

private:
    struct NodeData {
        GridStep place;
        Side side;
    };
    struct SideData {
        GridStep step;
        Node origin;
        Side next = none;
        int winding = 0;
        Fence fence = {};
        bool is_fixed = false, is_fresh = true;
    };

    Node add_node(const GridStep& place);
    Side add_side(Node from, Node to, const GridStep& step);
    void join(Side first, Side second, Side third, int winding);
    bool is_delaunay(Side side) const;

    std::array<bool, 2> wraps_;
    Vec2 weights_;
    Node rim_nodes_ = 0;
    std::vector<NodeData> nodes_;
    std::vector<SideData> sides_;
};

}  // namespace unmill
