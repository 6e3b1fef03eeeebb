#include "brep/geometry/space.h"

#include "brep/tolerance.h"

namespace unmill {

Frame Frame::from(const Vec3& origin, const Vec3& z, const Vec3& x) {
    const Vec3 up = z.normalized();
    Vec3 side = across(x, up);
    if (side.norm() <= Tolerance::angle * x.norm()) side = up.unitOrthogonal();
    side.normalize();
    return {origin, side, up.cross(side), up};
}

Transform Frame::placement() const {
    Transform motion = Transform::Identity();
    motion.linear().col(0) = x;
    motion.linear().col(1) = y;
    motion.linear().col(2) = z;
    motion.translation() = origin;
    return motion;
}

Frame transformed(const Frame& frame, const Transform& motion) {
    const Eigen::Matrix3d turn = motion.linear();
    return {motion * frame.origin, turn * frame.x, turn * frame.y, turn * frame.z};
}

Axis transformed(const Axis& axis, const Transform& motion) {
    return {motion * axis.origin, motion.linear() * axis.direction};
}

}  // namespace unmill
