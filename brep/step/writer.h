#pragma once

#include "brep/step/reader.h"

// AP214 in millimetres, with the seams that other kernels expect. The same input gives the same bytes.
// Solids must be valid; an empty one is refused.

namespace unmill {

/// `name` is any UTF-8 text.
std::string to_step(const Solid& solid, std::string_view name = "part");
/// One product for each placement of each body, moved into place.
std::string to_step(const std::vector<Body>& bodies);

/// The file appears whole or not at all.
void write_step(const std::filesystem::path& path, const Solid& solid, std::string_view name = "part");

}  // namespace unmill
