#pragma once

#include "brep/step/reader.h"
#include "cli/report.h"
#include "views/manufacturing/plan.h"

namespace unmill::cli {

/// Where `--report` puts the page of this input; empty without that option. Throws Refusal where the page
/// could not be made, would replace an input, or would be that of several.
std::string report_path_for(const Report& report);

/// Makes the folder that `--report` names, if it names one.
void write_page(const std::string& path, const Report& report, std::string_view page);

/// Writes the page of the plans, one for each of the file's bodies.
void write_report(const std::string& path, const Report& report, const StepFile& file,
                  const std::vector<Plan>& plans);

/// Adds the page's path to the answer.
void mention_report(Report& report, const std::string& path);

}  // namespace unmill::cli
