#pragma once

#include "views/design/generated/sketch.h"

namespace unmill::design {

/// The face that a stroke sweeps, where that is not flat: a cylinder, a sphere, or one that only stands for
/// its axis. `way` is 1 where the area is on the left of the stroke, and else -1.
Entity curved_wall(const StrokeFormula& stroke, const Expression& way, bool is_revolved);

}  // namespace unmill::design
