#pragma once

#include <span>
#include <string>

#include "brep/topology/solid.h"
#include "cli/output/json.h"

namespace unmill::cli {

/// The STEP numbers of all that the faces were made from, in ascending order.
std::vector<EntityNumber> numbers_of(const Solid& solid, std::span<const FaceId> faces);

/// An array of the components, with mere roundoff as zero.
void write_vector(JsonWriter& json, const Vec3& vector);
void write_vector(JsonWriter& json, const Vec2& vector);
/// The fields `origin`, `x`, `y` and `z`.
void write_frame(JsonWriter& json, const Frame& frame);

/// "+Z" or "-X" along an axis, and otherwise the three components.
std::string direction_text(const Vec3& direction);
/// "(10, 20.5, 0)".
std::string point_text(const Vec3& point);
/// "100 x 60 x 20".
std::string size_text(const Vec3& size);
/// "#12, #40 and 3 more".
std::string faces_text(const Solid& solid, std::span<const FaceId> faces);

}  // namespace unmill::cli
