#pragma once

#include <filesystem>
#include <vector>

namespace unmill::design {

/// The libraries and STEP files that a model or library names, itself or through others. It is not evaluated,
/// and a file that cannot be read names none.
std::vector<std::filesystem::path> files_needed_by(const std::filesystem::path& model);

}  // namespace unmill::design
