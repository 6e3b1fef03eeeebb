#include "cli/output/geometry.h"

#include <fmt/core.h>

#include "cli/output/text.h"

namespace unmill::cli {
namespace {

template <class Vector>
void write_components(JsonWriter& json, const Vector& vector) {
    const double noise = Tolerance::roundoff * std::max(1.0, vector.norm());
    json.array(vector, [&](double component) { json.value(std::abs(component) < noise ? 0.0 : component); });
}

}  // namespace

std::vector<EntityNumber> numbers_of(const Solid& solid, std::span<const FaceId> faces) {
    std::vector<EntityNumber> numbers;
    numbers.reserve(faces.size());
    for (const FaceId face : faces)
        numbers.insert(numbers.end(), solid.sources(face).begin(), solid.sources(face).end());
    std::sort(numbers.begin(), numbers.end());
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
    return numbers;
}

void write_vector(JsonWriter& json, const Vec3& vector) { write_components(json, vector); }
void write_vector(JsonWriter& json, const Vec2& vector) { write_components(json, vector); }

void write_frame(JsonWriter& json, const Frame& frame) {
    write_vector(json.key("origin"), frame.origin);
    write_vector(json.key("x"), frame.x);
    write_vector(json.key("y"), frame.y);
    write_vector(json.key("z"), frame.z);
}

std::string direction_text(const Vec3& direction) {
    for (int axis = 0; axis < 3; ++axis)
        if (Tolerance::parallel(direction, Vec3::Unit(axis)))
            return {direction[axis] > 0 ? '+' : '-', "XYZ"[axis]};
    return point_text(direction);
}

std::string point_text(const Vec3& point) {
    return fmt::format("({}, {}, {})", decimal(point.x()), decimal(point.y()), decimal(point.z()));
}

std::string size_text(const Vec3& size) {
    return fmt::format("{} x {} x {}", decimal(size.x()), decimal(size.y()), decimal(size.z()));
}

std::string faces_text(const Solid& solid, std::span<const FaceId> faces) {
    std::vector<std::string> names;
    for (const EntityNumber number : numbers_of(solid, faces)) names.push_back(fmt::format("#{}", number));
    return listed(names);
}

}  // namespace unmill::cli
