#pragma once

#include "cli/output/json.h"
#include "views/design/specification.h"

namespace unmill::cli {

/// The fields `tolerances` and `attributes`.
void write_specification(JsonWriter& json, const design::Specification& specification);
/// A field with an object for each, which also has its `feature`.
void write_specifications(JsonWriter& json, std::string_view name,
                          const std::vector<design::Specification>& specifications);

/// Such as `bore: diameter 20 H7, depth 8 +0.1/0, side finish = Ra 0.8`, for each that has anything to say.
std::vector<std::string> specification_lines(const std::vector<design::Specification>& specifications);

}  // namespace unmill::cli
