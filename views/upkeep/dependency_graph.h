#pragma once

#include <map>
#include <string>
#include <vector>

#include "brep/topology/solid.h"

namespace unmill {

/// The feature dependency graph, kept face by face: an arc counts the faces that its two regions share.
class DependencyGraph {
public:
    /// The ids of two regions, from an earlier view and a later one.
    using Arc = std::pair<std::string, std::string>;

    /// Notes which region of a view has the face now.
    void assign(FaceId face, std::size_t view, std::string region);
    void forget(FaceId face);

    const std::map<Arc, int>& arcs() const { return arcs_; }

private:
    void count(const std::vector<std::string>& holders, int change);

    SideArray<FaceId, std::vector<std::string>> holders_;  ///< For each view; empty where it is not known.
    std::map<Arc, int> arcs_;
};

}  // namespace unmill
