#pragma once

#include "cli/output/json.h"
#include "views/conversion/convert.h"

namespace unmill::cli {

/// The fields, but for the text.
void write_conversion(JsonWriter& json, const conversion::Conversion& conversion);

}  // namespace unmill::cli
