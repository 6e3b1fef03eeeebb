#pragma once

#include <string>
#include <vector>

#include "cli/console.h"

namespace unmill::cli {

/// The whole program, for the words that follow its name. Never throws.
ExitStatus run(const std::vector<std::string>& words, const Console& console);

/// The same on the standard streams, for a process that does nothing else: it sets signals and the heap.
int run_as_process(const std::vector<std::string>& words);

}  // namespace unmill::cli
