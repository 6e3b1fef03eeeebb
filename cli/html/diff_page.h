#pragma once

#include "cli/output/changes/changes.h"

namespace unmill::cli {

/// A whole HTML document that needs no other file: both versions in 3D, with the changes coloured, and their
/// tables. Throws Refusal in a build without three.js.
std::string diff_page(const Comparison& comparison);

}  // namespace unmill::cli
