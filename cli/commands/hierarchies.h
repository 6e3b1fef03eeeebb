#pragma once

#include "cli/output/json.h"
#include "views/design/hierarchy/hierarchy.h"

namespace unmill::cli {

/// The JSON fields of `tree`.
void write_hierarchy(JsonWriter& json, const design::Hierarchy& hierarchy);

}  // namespace unmill::cli
