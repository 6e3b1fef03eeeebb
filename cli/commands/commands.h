#pragma once

#include "cli/command.h"

namespace unmill::cli {

// Each is defined in the source file of its name, and listed in run.cpp.
Command inspect_command();

}  // namespace unmill::cli
