#pragma once

#include "brep/geometry/surface.h"
#include "brep/shapes/outline.h"

// The geometry that a stroke leaves behind it. The material is on the stroke's left.

namespace unmill {

/// A part of a curve, with a direction.
struct Track {
    Curve curve;
    Interval range;
    bool backwards = false;
};

struct Wall {
    Surface surface;
    bool reversed = false;  ///< The surface's own normal points into the material.
};

inline Vec3 place(const Frame& frame, const Vec2& point) { return frame.world({point.x(), point.y(), 0}); }
inline Frame shifted(const Frame& frame, const Vec3& origin) { return {origin, frame.x, frame.y, frame.z}; }
inline Frame raised(const Frame& frame, double height) { return shifted(frame, frame.axis().at(height)); }

/// A stroke in the frame's xy plane.
Track track_of(const Frame& frame, const Stroke& stroke);

/// Of a stroke in the frame's xy plane, which moves left by `slope` for each unit that it rises along z.
Wall extruded_wall(const Frame& frame, const Stroke& stroke, double slope = 0);

/// Of a stroke of (radius, height) points, turned about the frame's z.
Wall revolved_wall(const Frame& frame, const Stroke& stroke);

}  // namespace unmill
