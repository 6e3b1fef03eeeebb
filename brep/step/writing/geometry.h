#pragma once

#include "brep/geometry/surface.h"
#include "brep/step/writing/records.h"

// Curves keep their direction and surfaces their normal.

namespace unmill::step_writer {

Reference add_point(Records& records, const Vec3& point);
Reference add_frame(Records& records, const Frame& frame);
Reference add_curve(Records& records, const Curve& curve);
Reference add_surface(Records& records, const Surface& surface);

}  // namespace unmill::step_writer
