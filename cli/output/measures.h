#pragma once

#include "cli/output/json.h"
#include "views/design/objects/objects.h"

namespace unmill::cli {

/// The fields of one feature in the answer of `extract`.
inline void write_measures(JsonWriter& json, const std::string& id, const design::Measures& measures) {
    json.field("id", id);
    json.field("form", measures.form);
    json.field("volume", measures.volume);
    json.field("area", measures.area);
    json.field("length", measures.length);
    json.values("faces", measures.faces);
}

}  // namespace unmill::cli
