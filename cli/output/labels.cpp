#include "cli/output/labels.h"

#include <map>

#include "cli/output/geometry.h"

namespace unmill::cli {

void write_labels(JsonWriter& json, const std::vector<LabelledSolid>& solids) {
    std::map<EntityNumber, std::string_view> faces;
    std::vector<std::vector<EntityNumber>> instances;
    for (const auto& [solid, labels] : solids) {
        for (const FaceId face : solid.faces())
            for (const EntityNumber number : solid.sources(face)) faces.emplace(number, labels.faces[face]);
        for (const Instance& instance : labels.instances)
            instances.push_back(numbers_of(solid, instance.faces));
    }
    json.object("faces", [&] {
        for (const auto& face : faces) json.field(std::to_string(face.first), face.second);
    });
    json.key("instances").array(instances, [&](const std::vector<EntityNumber>& numbers) {
        json.array(numbers, [&](EntityNumber number) { json.value(number); });
    });
}

}  // namespace unmill::cli
