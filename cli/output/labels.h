#pragma once

#include "cli/output/json.h"
#include "recognition/taxonomy.h"

namespace unmill::cli {

struct LabelledSolid {
    const Solid& solid;
    const Labels& labels;
};

/// The fields `faces` and `instances`, over all the solids.
void write_labels(JsonWriter& json, const std::vector<LabelledSolid>& solids);

}  // namespace unmill::cli
