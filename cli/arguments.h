#pragma once

#include <span>

#include "cli/command.h"
#include "cli/console.h"

namespace unmill::cli {

/// What the words ask for; or, after printing help, the version or a usage error, the status to exit with.
std::variant<Request, ExitStatus> parse_arguments(const std::vector<std::string>& words,
                                                  std::span<const Command> commands, const Console& console);

}  // namespace unmill::cli
