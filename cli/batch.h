#pragma once

#include "cli/command.h"
#include "cli/console.h"

namespace unmill::cli {

/// Answers the request's files in parallel, and prints each answer as soon as all before it are out.
/// A file that fails gets an error and the rest go on; only output that cannot be written ends the batch.
ExitStatus run_batch(const Request& request, const Console& console);

}  // namespace unmill::cli
