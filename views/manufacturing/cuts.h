#pragma once

#include <vector>

#include "recognition/recognize.h"

namespace unmill {

/// The work on one feature that is done in one setup.
struct Cut {
    std::size_t feature = 0;  ///< An index into the recognition's features.
    /// The ways in which the tool may point, the best first. On a lathe they run along the axis, from the end
    /// that stands out of the chuck.
    std::vector<Vec3> directions;
    bool far_end = false;  ///< It is the second end of a hole with steps at both.
};

/// One cut for each of the `chosen` features, in their order, and two for a hole with steps at both ends.
std::vector<Cut> cuts_of(const Solid& solid, const Recognition& recognition,
                         const std::vector<std::size_t>& chosen);

/// What the steps at one end of a hole take away, once its bore has been drilled from the other.
double volume_of_steps(const Feature& hole, bool far_end);

}  // namespace unmill
