#pragma once

#include "recognition/part/grouping.h"

namespace unmill {

/// Divides faces into groups that each hold one feature, or several that share a face.
///
/// Inner corners tie faces together for certain. What crossing features have parted is then joined again: by
/// the surfaces that the pieces share, and by the convex volume that they close.
std::vector<Faces> hints_among(const Part& part, const Faces& faces);

}  // namespace unmill
