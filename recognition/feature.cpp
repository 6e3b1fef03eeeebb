#include "recognition/feature.h"

#include <array>

namespace unmill {

std::string_view name_of(FeatureType type) {
    constexpr std::array names{"hole",   "pocket",  "slot",     "step", "groove",
                               "turned", "chamfer", "fillet",   "face", "profile",
                               "thread", "marking", "freeform", "boss", "rib"};
    return names.at(static_cast<std::size_t>(type));
}

std::string_view name_of(Profile profile) {
    constexpr std::array names{"rectangle", "obround", "triangle", "hexagon", "vee",
                               "round",     "tee",     "dovetail", "general"};
    return names.at(static_cast<std::size_t>(profile));
}

std::string_view name_of(Bottom bottom) {
    constexpr std::array names{"flat", "conical", "spherical"};
    return names.at(static_cast<std::size_t>(bottom));
}

std::string_view name_of(SegmentKind kind) {
    constexpr std::array names{"cylinder", "cone", "round"};
    return names.at(static_cast<std::size_t>(kind));
}

void for_each_parameter(const Parameters& parameters,
                        const std::function<void(std::string_view, const ParameterValue&)>& visit) {
    const auto give = [&]<class Value>(std::string_view name, const std::optional<Value>& value) {
        if (!value) return;
        if constexpr (std::is_enum_v<Value>) {
            visit(name, name_of(*value));
        } else {
            visit(name, *value);
        }
    };
    give("profile", parameters.profile);
    give("diameter", parameters.diameter);
    give("length", parameters.length);
    give("width", parameters.width);
    give("depth", parameters.depth);
    give("height", parameters.height);
    give("size", parameters.size);
    give("radius", parameters.radius);
    give("angle", parameters.angle);
    give("through", parameters.through);
    give("convex", parameters.convex);
    give("bottom", parameters.bottom);
    give("tip_angle", parameters.tip_angle);
    give("counterbore_diameter", parameters.counterbore_diameter);
    give("counterbore_depth", parameters.counterbore_depth);
    give("countersink_diameter", parameters.countersink_diameter);
    give("countersink_angle", parameters.countersink_angle);
    give("corner_radius", parameters.corner_radius);
    give("floor_radius", parameters.floor_radius);
    give("draft", parameters.draft);
    give("pitch", parameters.pitch);
    give("open_ends", parameters.open_ends);
    give("open_sides", parameters.open_sides);
    give("islands", parameters.islands);
}

}  // namespace unmill
