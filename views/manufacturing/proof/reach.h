#pragma once

#include <optional>

#include "regions/cancel/lamina.h"
#include "regions/cancel/workpiece.h"

namespace unmill::proof {

/// Why a tool cannot take the material under a lamina.
struct Obstacle {
    /// A point of the part that is in the way; none where the feature's own faces are turned from the tool.
    std::optional<Vec3> point;
};

/// Whether some face of the feature looks away from a tool that points along `direction`.
bool is_turned_away(const Solid& solid, const std::vector<FaceId>& feature, const Vec3& direction);

/// A tool must see all the material between the lamina and the feature, past the part as the cut leaves it.
/// One that cuts sideways need only get beside it. Both are judged by rays from points all over the lamina.
std::optional<Obstacle> obstacle_to(const Workpiece& part, const Lamina& lamina, const Vec3& direction,
                                    bool undercut);

}  // namespace unmill::proof
