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

/// Throws Refusal where the output is the file at `input`, by whatever name or link.
void check_spares(const Settings& settings, const std::string& input);

}  // namespace unmill::cli
