#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "views/view.h"

namespace unmill {

// These answer with the ids of regions, in the order of the views and of their trees.

/// The arcs of the feature dependency graph: the pairs of regions, from an earlier view and a later one,
/// that share a face.
std::vector<std::pair<std::string, std::string>> dependencies_of(const std::vector<View>& views);

/// The regions that can change in any order: leaves that share faces only with leaves of the other trees.
std::vector<std::string> independent_regions(const std::vector<View>& views);

/// What a change to one region reaches. No id is in both lists, and the region's own is in neither.
struct Impact {
    std::vector<std::string> direct;  ///< The other views' regions that share a face with it.
    /// Those that share a face with a direct one, and the descendants of all of these and of the region.
    /// A root that is only affected does not pass the change on to its children.
    std::vector<std::string> indirect;
};

bool has_region(const std::vector<View>& views, std::string_view id);

/// Throws Refusal, naming ids that exist, where no region has this one.
Impact impact_of(const std::vector<View>& views, std::string_view id);

}  // namespace unmill
