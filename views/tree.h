#pragma once

#include <vector>

#include "views/policy.h"

namespace unmill {

/// What the choice of parents goes by.
struct TreeNode {
    std::vector<FaceId> faces;
    const Feature* main = nullptr;
};

/// The parent of each node: the region that it was cut into, or that it stands on. The first node is the
/// root, and is given itself. The others come largest first, which settles ties. A face in no node counts as
/// the root's, so regions that only the root parts from the rest can be settled alone.
std::vector<std::size_t> parents_of(const Evidence& part, const std::vector<TreeNode>& nodes);

}  // namespace unmill
