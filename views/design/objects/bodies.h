#pragma once

#include "brep/measure/solid_query.h"
#include "views/design/cells/extent.h"

// Solids from STEP files, as the volumes of features. These throw Refusal.

namespace unmill::design {

/// The name that a face of a file has in a feature: `face212`.
inline std::string face_name(EntityNumber number) { return "face" + std::to_string(number); }
/// From a number, or from such a name.
std::string face_name(const Value& number);

/// The solid that a table names by `file` or `step`, and `solid`. Its faces keep their numbers.
Solid read_body(const Value& table);

/// The faces that a list of numbers, or of names such as `face212`, stands for.
std::vector<FaceId> faces_numbered(const Solid& solid, const Value& numbers);

/// The volume that some faces enclose. A face of it has the numbers of the face that it is, and else none.
Extent enclosed_by(const Solid& solid, const std::vector<FaceId>& faces);

/// The face of `solid` that a face of `other` lies on, if any.
FaceId face_under(const SolidQuery& solid, const SolidQuery& other, FaceId face);

/// What a feature with a given solid or given faces has, at its pose.
Extent placed_body(const Evaluator& evaluator, const std::string& id, const Shape& shape);

/// The coarsest of `least` and the tolerances of the solids that features have been given.
Tolerance tolerance_for(const Graph& graph, Tolerance least = {});

Transform placement_of(const Evaluator& evaluator, const std::string& id);

}  // namespace unmill::design
