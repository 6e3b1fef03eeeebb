#pragma once

#include <string>
#include <vector>

#include "cli/console.h"

namespace unmill::cli {

/// The whole program, for the words that follow its name. Never throws.
ExitStatus run(const std::vector<std::string>& words, const Console& console);

}  // namespace unmill::cli
