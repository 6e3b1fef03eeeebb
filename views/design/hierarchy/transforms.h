#pragma once

#include "brep/geometry/space.h"
#include "views/design/hierarchy/frames.h"

namespace unmill::design {

/// From the pose's coordinates to the model's.
inline Transform transform_of(const Pose& pose) {
    Transform motion = Transform::Identity();
    motion.translation() = Vec3(values_of(pose.origin).data());
    for (int i = 0; i < 3; ++i) motion.linear().col(i) = Vec3(values_of(pose.axes[i]).data());
    return motion;
}

}  // namespace unmill::design
