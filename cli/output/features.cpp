#include "cli/output/features.h"

#include "cli/output/geometry.h"

namespace unmill::cli {
namespace {

void write_segment(JsonWriter& json, const Segment& segment) {
    json.field("kind", name_of(segment.kind));
    json.field("diameter", segment.diameter);
    if (segment.kind != SegmentKind::cylinder) json.field("end_diameter", segment.end_diameter);
    json.field("length", segment.length);
}

void write_side(JsonWriter& json, const Side& side) {
    write_vector(json.key("start"), side.start);
    write_vector(json.key("end"), side.end);
    json.field("turn", side.turn);
}

void write_parameters(JsonWriter& json, const Parameters& parameters) {
    for_each_parameter(parameters, [&](std::string_view name, const ParameterValue& value) {
        std::visit([&](const auto& content) { json.field(name, content); }, value);
    });
    if (!parameters.segments.empty())
        json.objects("segments", parameters.segments,
                     [&](const Segment& segment) { write_segment(json, segment); });
    if (!parameters.outline.empty())
        json.objects("outline", parameters.outline, [&](const Side& side) { write_side(json, side); });
}

/// The fields that are left out where they do not apply.
void write_remarks(JsonWriter& json, const Solid& solid, const Feature& feature) {
    if (feature.second_access) write_vector(json.key("second_access"), *feature.second_access);
    if (feature.largest_cutter) json.field("largest_cutter", *feature.largest_cutter);
    if (!feature.likely_threads.empty()) json.values("likely_threads", feature.likely_threads);
    if (feature.axis_group != 0) json.field("axis_group", feature.axis_group);
    if (feature.cut_group != 0) json.field("cut_group", feature.cut_group);
    if (feature.alternatives.empty()) return;
    json.key("alternatives").array(feature.alternatives, [&](const std::vector<Feature>& reading) {
        json.array(reading,
                   [&](const Feature& other) { json.object([&] { write_feature(json, solid, other); }); });
    });
}

void write_pattern(JsonWriter& json, const Recognition& recognition, const Pattern& pattern) {
    json.field("type", name_of(pattern.type));
    write_feature_ids(json, "members", recognition, pattern.members);
    json.values("counts", pattern.counts);
    json.values("pitch", pattern.pitch);
    if (pattern.diameter) json.field("diameter", *pattern.diameter);
}

}  // namespace

void write_feature(JsonWriter& json, const Solid& solid, const Feature& feature) {
    if (!feature.id.empty()) json.field("id", feature.id);
    json.field("type", name_of(feature.type));
    json.values("faces", numbers_of(solid, feature.faces));
    json.object("parameters", [&] { write_parameters(json, feature.parameters); });
    json.object("frame", [&] { write_frame(json, feature.frame); });
    json.key("access").array(feature.access, [&](const Vec3& direction) { write_vector(json, direction); });
    json.field("turned", feature.turned);
    json.field("undercut", feature.undercut);
    json.field("volume", feature.volume);
    write_remarks(json, solid, feature);
}

void write_stock(JsonWriter& json, const Stock& stock) {
    json.field("shape", name_of(stock.shape));
    write_vector(json.key("size"), stock.size);
    json.object("frame", [&] { write_frame(json, stock.frame); });
    json.field("volume", stock.volume);
}

void write_recognition(JsonWriter& json, const Solid& solid, const Recognition& recognition) {
    json.object("stock", [&] { write_stock(json, recognition.stock); });
    write_features(json, solid, recognition);
}

void write_features(JsonWriter& json, const Solid& solid, const Recognition& recognition) {
    json.objects("features", recognition.features,
                 [&](const Feature& feature) { write_feature(json, solid, feature); });
    json.objects("patterns", recognition.patterns,
                 [&](const Pattern& pattern) { write_pattern(json, recognition, pattern); });
    json.values("stock_faces", numbers_of(solid, recognition.stock_faces));
    json.values("unexplained", numbers_of(solid, recognition.unexplained));
}

void write_feature_ids(JsonWriter& json, std::string_view name, const Recognition& recognition,
                       const std::vector<std::size_t>& indices) {
    json.key(name).array(indices, [&](std::size_t index) { json.value(recognition.features.at(index).id); });
}

}  // namespace unmill::cli
