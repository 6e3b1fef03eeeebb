#pragma once

#include "brep/step/reader.h"
#include "cli/output/plans.h"
#include "cli/report.h"

namespace unmill::cli {

/// Such as "07-bracket": a name for what is written about this input, which no other of the batch has.
std::string name_in_batch(const Report& report);

/// Writes the stages of each body's plan below `Settings::stages`. Each input of a batch, and each solid of a
/// file, has a folder of its own there. Throws Refusal, before it writes any, where one would replace an
/// input.
std::vector<StageFiles> write_stages(const Report& report, const StepFile& file,
                                     const std::vector<Plan>& plans);

}  // namespace unmill::cli
