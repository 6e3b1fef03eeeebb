#pragma once

#include <functional>

#include "brep/tolerance.h"
#include "views/design/graph/graph.h"

namespace unmill::design {

struct Extent;
class CellularModel;

/// Whether a feature is in the cellular model. A compound is there only as its members, and an operand only
/// through the union, difference or intersection that it is in.
bool has_cells(const Graph& graph, const std::string& id);

/// Makes the extents of features, and on the way those that they are made from.
class Volumes {
public:
    /// The extents that `cells` holds are taken as they are, unless they are `stale`.
    explicit Volumes(const Graph& graph, const CellularModel* cells = nullptr, const Ids* stale = nullptr)
        : graph_(graph), cells_(cells), stale_(stale) {}

    /// Of one instance of a feature that is no compound. Throws Refusal where the sizes give no solid.
    std::shared_ptr<const Extent> of(const std::string& id);
    /// Of a feature with all its members and copies: their material, or their voids if they add none. The
    /// faces have full names, such as `flange:plate.top`.
    Extent whole(const std::string& id, bool with_own_copies = true);

    const Graph& graph() const { return graph_; }
    Tolerance tolerance() const;
    /// Holds what a feature puts into the cellular model; empty if it is cancelled or has no shape.
    const Box& box_of(const std::string& id);
    /// All features whose boxes meet `box`, and perhaps other items.
    Ids candidates_near(const Box& box) const;

private:
    Extent made(const Definition& feature);
    Extent composed(const Definition& feature);

    const Graph& graph_;
    const CellularModel* cells_;
    const Ids* stale_;
    std::map<std::string, std::shared_ptr<const Extent>> made_;
    std::map<std::string, Box> boxes_;
};

/// Of features, and faces of features. False too if one of them has no shape.
bool have_common_point(const Graph& graph, const std::vector<Reference>& names);

}  // namespace unmill::design
