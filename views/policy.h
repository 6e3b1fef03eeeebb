#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "recognition/recognize.h"
#include "regions/decompose.h"

namespace unmill {

/// All that a policy may go by: the part, and what is known of it.
struct Evidence {
    const Solid& solid;
    const Relief& relief;
    const Recognition& recognition;
};

/// A policy's verdict on a part.
struct Reading {
    Partition partition;
    /// The faces of the tree's root, which may lie apart or be none. Left out, the root is the largest
    /// additive region.
    std::optional<std::vector<FaceId>> root;
};

/// A view is a policy for the faces that can be read in two ways.
struct ViewPolicy {
    std::string name;       ///< It starts the ids of the view's regions.
    std::string root_type;  ///< Such as "base" or "blank".
    std::function<Reading(const Evidence&)> read;
};

/// For policies: joins neighbouring subtractive faces of one feature at convex edges too, so that a T-slot or
/// a contour is one region. The steps of a hole stay apart, as each has its own tool.
void join_within_features(const Evidence& part, Partition& partition);

/// Mixed faces go to bosses and ribs where those explain the part more simply than cuts do.
ViewPolicy design_policy();

/// The stock's faces are the blank, and every other face was cut.
ViewPolicy manufacturing_policy();

}  // namespace unmill
