#pragma once

#include "recognition/part/part.h"

namespace unmill {

/// Sets the directions of a tool that meets each face square or runs along it, the sweep's own first.
void add_access(const Part& part, Feature& feature, const Vec3& sweep_axis);

}  // namespace unmill
