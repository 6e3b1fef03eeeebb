#pragma once

#include "brep/topology/solid.h"

namespace unmill::step_writer {

/// Splits the closed edges of loops that pass one point twice. Other kernels put a loop's edges in order by
/// their ends, which would there leave them a choice.
void spell_out_pinches(Solid& solid);

}  // namespace unmill::step_writer
