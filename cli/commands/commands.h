#pragma once

#include "cli/command.h"

namespace unmill::cli {

// Each is defined in the source file of its name, and listed in run.cpp.
Command inspect_command();
Command recognize_command();
Command label_command();
Command views_command();
Command impact_command();
Command plan_command();
Command export_command();
Command boolean_command();
Command cancel_command();
Command extract_command();
Command build_command();
Command check_command();
Command convert_command();
Command edit_command();
Command tree_command();
Command restructure_command();
Command diff_command();
Command relations_command();

}  // namespace unmill::cli
