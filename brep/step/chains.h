#pragma once

#include "brep/limits.h"
#include "brep/step/syntax/records.h"

namespace unmill::step {

/// How deep curves, surfaces, units and orientations may be defined by one another.
inline constexpr int deepest_definition = limits::definition_depth.most;

/// For a record that is reached at a greater depth. Tells a circle from a chain that is only too long.
[[noreturn]] void refuse_chain(const Records& records, const Record& record);

}  // namespace unmill::step
