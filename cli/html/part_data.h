#pragma once

#include "cli/output/json.h"
#include "views/manufacturing/plan.h"

// What the page's panels show. Unlike the JSON of the commands this is no interface: it names things by their
// indices, a face by that of its id, and it has the words of the text reports.

namespace unmill::cli {

inline void write_faces(JsonWriter& json, std::string_view name, const std::vector<FaceId>& faces) {
    json.key(name).array(faces, [&](FaceId face) { json.value(face.index()); });
}

/// The fields `faces`, `unexplained`, `features` and `views`.
void write_page_part(JsonWriter& json, const Solid& solid, const Recognition& recognition);

/// The fields of the plan: stock, setups, operations and remarks.
void write_page_plan(JsonWriter& json, const Solid& solid, const Plan& plan);

}  // namespace unmill::cli
