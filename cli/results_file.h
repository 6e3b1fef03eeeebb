#pragma once

#include <cstdio>
#include <memory>
#include <span>

#include "cli/command.h"
#include "cli/inputs.h"
#include "cli/summary.h"

namespace unmill::cli {

/// The file of `--resume`, open to be added to, and locked against other runs while it is.
struct ResultsFile {
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream{nullptr, nullptr};
    std::vector<std::size_t> unanswered;  ///< Indices of inputs, in ascending order.
    Summary summary;                      ///< Of the lines that it has.
};

/// Makes the file, or reads it and drops a last line that is not whole. Throws Refusal, and leaves it as it
/// was, where it holds anything but answers to this request.
ResultsFile open_results(const Request& request, std::span<const Input> inputs);

}  // namespace unmill::cli
