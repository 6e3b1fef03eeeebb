#pragma once

#include <string>

#include "cli/report.h"

namespace unmill::cli {

// For the commands that write a file.

/// `-o OUT`, which is required, and sets `Settings::output`.
Option output_option(std::string help);

/// The same, for a STEP file.
Option step_output_option();
/// Why a STEP file cannot have this name; empty if it can.
std::string fault_in_step_name(const std::string& path);

/// The last ending of a file's name, with its dot, in lower case.
std::string ending_of(const std::string& path);

/// Which of the inputs, and of the files that models among them need, is the file at `output`, by whatever
/// name or link. Empty if none is.
std::string input_at(const std::string& output, const std::vector<std::string>& inputs);

/// Throws Refusal where the output would replace this input, or a file that it needs.
void check_spares(const Settings& settings, const std::string& input);

}  // namespace unmill::cli
