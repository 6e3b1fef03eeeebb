#pragma once

#include "brep/step/curves.h"

namespace unmill::step {

/// A composite curve, an offset curve, or a curve in the parameters of a surface: exact where it is a line
/// or a circle, and otherwise a spline that follows it closely. Each must be bounded.
CurveReading read_derived_curve(const Source& source, const Record& record, int depth);

}  // namespace unmill::step
