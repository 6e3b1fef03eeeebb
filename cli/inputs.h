#pragma once

#include <string>
#include <vector>

namespace unmill::cli {

struct Input {
    std::string path;
    std::string fault = {};  ///< Why a folder gave no files; empty for a file.
};

/// The paths in the order given, with each folder replaced by the STEP files below it, sorted by path.
/// Links to folders are followed only where they are given by name.
std::vector<Input> find_inputs(const std::vector<std::string>& paths, bool of_models = false);

}  // namespace unmill::cli
