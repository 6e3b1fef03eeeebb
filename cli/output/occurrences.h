#pragma once

#include "cli/output/json.h"
#include "views/matching/matching.h"

namespace unmill::cli {

/// The fields `occurrences` and `not_searched`.
void write_findings(JsonWriter& json, const Solid& solid, const Recognition& recognition,
                    const Findings& findings);

std::string findings_text(const Recognition& recognition, const Findings& findings);

std::vector<std::string> transform_names();
/// `name` is one of those.
Transforms transforms_named(const std::string& name);

}  // namespace unmill::cli
