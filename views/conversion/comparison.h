#pragma once

#include "brep/measure/solid_query.h"

namespace unmill::conversion {

struct Differences {
    bool are_none = false;
    std::vector<FaceId> faces;  ///< Of the part, that the copy lacks in some place.
    std::vector<Axis> samples;  ///< Of either's faces, where the other has none; with their normals.
};

/// Two solids are the same if every face of each lies on the other's boundary, to half of `clearance`, both
/// all over and beside each edge and corner, and if their volumes and areas agree.
Differences differences_of(const SolidQuery& part, const Solid& copy, double clearance);

/// Whether they have as many faces, and as many corners. Faces that touch in one may just miss in the other.
bool are_joined_alike(const Solid& a, const Solid& b);

/// Whether a point is within `slack` of a face that looks the way of its normal.
bool lies_on(const SolidQuery& solid, const Axis& sample, double slack);

/// Points of a face, with their normals, that are `inset` from its edges: near their ends and between.
std::vector<Axis> rim_samples(const SolidQuery& query, FaceId face, double inset);

/// The file's numbers of faces, in ascending order, and those in a message.
std::vector<EntityNumber> numbers_of(const Solid& solid, const std::vector<FaceId>& faces);
std::string faces_in_words(const std::vector<EntityNumber>& numbers);

}  // namespace unmill::conversion
