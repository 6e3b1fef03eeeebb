#pragma once

#include <string>

namespace unmill::bench {

/// Reads a STEP file into OpenCASCADE's shapes, with its default settings. False where that gives none.
bool read_with_opencascade(const std::string& path);

}  // namespace unmill::bench
