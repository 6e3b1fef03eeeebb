#pragma once

#include <optional>

#include "regions/cancel/lamina.h"
#include "regions/cancel/workpiece.h"

namespace unmill::proof {

/// The sine of the overhang that still counts as upright.
inline constexpr double upright = 2e-3;

/// A point of the part that hides the lamina from a tool, if there is one. A tool that cuts sideways need
/// only get beside the lamina. Both are judged by rays from points all over it.
std::optional<Vec3> obstacle_to(const Workpiece& part, const Lamina& lamina, const Vec3& direction,
                                bool undercut);

}  // namespace unmill::proof
