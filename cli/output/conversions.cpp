#include "cli/output/conversions.h"

namespace unmill::cli {

void write_conversion(JsonWriter& json, const conversion::Conversion& conversion) {
    json.field("partial", conversion.is_partial);
    json.values("unexpressed", conversion.unexpressed);
    json.objects("features", conversion.features, [&](const conversion::ModelFeature& feature) {
        json.field("id", feature.id);
        json.field("type", feature.type);
        json.field("class", feature.class_name);
        json.field("nature", feature.is_additive ? "additive" : "subtractive");
        json.object("parameters", [&] {
            for (const auto& [name, value] : feature.parameters) json.field(name, value);
        });
        json.field("count", feature.count);
        json.values("faces", feature.faces);
        if (!feature.recognised_as.empty()) json.field("recognised_as", feature.recognised_as);
    });
}

}  // namespace unmill::cli
