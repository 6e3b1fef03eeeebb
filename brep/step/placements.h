#pragma once

#include "brep/geometry/space.h"
#include "brep/step/syntax/parameters.h"
#include "brep/step/units.h"

// Points, directions and placements. Each function takes one reference from `from`, and decodes its record.

namespace unmill::step {

/// The records of a file, and the units in which they are to be read.
struct Source {
    const Records& records;
    Units units;
};

/// Of a CARTESIAN_POINT.
Vec3 point_of(const Source& source, const Record& record);
Vec3 take_point(const Source& source, Parameters& from);
/// Of unit length; `otherwise` where it is omitted.
Vec3 take_direction(const Source& source, Parameters& from, const Vec3& otherwise);
Vec3 take_vector(const Source& source, Parameters& from);
Axis take_axis(const Source& source, Parameters& from);
Frame take_frame(const Source& source, Parameters& from);

/// In millimetres, with its sign.
double take_length(const Source& source, Parameters& from);
/// Takes a length, which must be above zero.
double take_size(const Source& source, Parameters& from);

/// An axis placement or a transformation operator. Throws Refusal where that scales or mirrors.
Transform placement_of(const Source& source, const Record& record);

}  // namespace unmill::step
