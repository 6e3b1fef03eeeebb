#pragma once

#include <functional>
#include <string>

#include "brep/cells/boolean.h"

namespace unmill::bench {

/// Reads a STEP file into OpenCASCADE's shapes, with its default settings. False where that gives none.
bool read_with_opencascade(const std::string& path);

/// Reads two STEP texts, and returns the work of their Boolean; none where they give no shapes.
std::function<void()> boolean_with_opencascade(BooleanKind kind, const std::string& first,
                                               const std::string& second);

}  // namespace unmill::bench
