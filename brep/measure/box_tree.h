#pragma once

#include <cstdint>
#include <vector>

#include "brep/geometry/space.h"

namespace unmill {

/// A fixed hierarchy of boxes. Unlike an R-tree's, a search may narrow as it goes, as one for a ray's first
/// hit does.
class BoxTree {
public:
    BoxTree() = default;
    /// Empty boxes are left out.
    explicit BoxTree(const std::vector<Box>& boxes);

    /// Calls `visit` with the index of each box that `wanted` accepts, until `visit` returns false.
    /// `wanted` must also accept any box around one that it accepts.
    template <class Wanted, class Visit>
    void search(const Wanted& wanted, const Visit& visit) const {
        for (std::size_t i = 0; i < nodes_.size();) {
            const Node& node = nodes_[i];
            if (!wanted(node.box)) {
                i = node.after;
                continue;
            }
            if (node.after == ++i && !visit(node.item)) return;
        }
    }

private:
    /// In depth-first order.
    struct Node {
        Box box;
        std::uint32_t after;  ///< The first node that is not below this one.
        std::uint32_t item;   ///< Of a leaf.
    };

    struct Item;

    void build(const std::vector<Box>& boxes, Item* first, Item* last);

    std::vector<Node> nodes_;
};

}  // namespace unmill
