#pragma once

#include <vector>

#include "views/digraph.h"
#include "views/manufacturing/cuts.h"
#include "views/view.h"

namespace unmill {

/// What must be cut before what, as a graph without cycles. Its first nodes are the `cuts`, in that order.
/// Each further node is a gate for one region, which is passed once the cuts of the region and of its
/// ancestors are made; gates keep the graph as small as the tree.
///
/// A cut waits for those of its regions' ancestors, but one end of a hole not for what is cut from the other.
/// Where cuts would so wait for each other, as two holes can that each open into the other, none of them
/// waits.
Digraph precedence_of(const Recognition& recognition, const View& manufacturing,
                      const std::vector<Cut>& cuts);

/// Follows the nodes of such a graph as they become ready. Gates are passed as soon as they are.
class Frontier {
public:
    Frontier(const Digraph& precedence, std::size_t features);

    /// The features that wait for nothing.
    std::vector<std::size_t> start();
    /// Marks a feature as cut, and returns those that waited only for it.
    std::vector<std::size_t> finish(std::size_t feature) { return release({feature}); }

private:
    std::vector<std::size_t> release(std::vector<std::size_t> done);

    Digraph precedence_;
    std::size_t features_;
    std::vector<std::size_t> waiting_;
};

}  // namespace unmill
