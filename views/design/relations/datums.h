#pragma once

#include "views/design/format/shape.h"

namespace unmill::design {

/// Adds the tables of a class's `datums` to the entities of a shape that has all its faces. Throws Refusal,
/// with the line.
void read_datums(const std::vector<Value>& datums, const Binder& binder, Shape& shape);

}  // namespace unmill::design
