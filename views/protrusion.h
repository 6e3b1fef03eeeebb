#pragma once

#include <optional>
#include <vector>

#include "views/policy.h"

namespace unmill {

/// The boss or rib that the faces make, with its sizes but no id or volume. Its frame is at the middle of its
/// foot, with z upwards. Empty where they stand on nothing. The faces are in ascending order.
std::optional<Feature> protrusion_of(const Evidence& part, const std::vector<FaceId>& faces);

}  // namespace unmill
