#include "cli/html/part_data.h"

#include "cli/output/callouts.h"
#include "cli/output/geometry.h"
#include "cli/output/plans.h"
#include "cli/output/specifications.h"
#include "views/view.h"

namespace unmill::cli {
namespace {

void write_direction(JsonWriter& json, std::string_view name, const std::optional<Vec3>& direction) {
    if (!direction) return;
    json.object(name, [&] {
        write_vector(json.key("vector"), *direction);
        json.field("text", direction_text(*direction));
    });
}

void write_feature(JsonWriter& json, const Feature& feature) {
    json.field("id", feature.id);
    json.field("type", name_of(feature.type));
    json.field("callout", callout_of(feature));
    write_faces(json, "faces", feature.faces);
    json.object("sizes", [&] {
        for_each_parameter(feature.parameters, [&](std::string_view name, const ParameterValue& value) {
            std::visit([&](const auto& content) { json.field(name, content); }, value);
        });
    });
    json.field("place", point_text(feature.frame.origin));
    json.values("threads", feature.likely_threads);
}

void write_view(JsonWriter& json, const View& view) {
    json.field("name", view.name);
    json.objects("regions", view.regions, [&](const ViewRegion& region) {
        json.field("id", region.id);
        json.field("type", region.type);
        json.field("parent", region.parent);
        write_faces(json, "faces", region.faces);
        json.values("features", region.features);
    });
    json.objects("features", view.features, [&](const Feature& feature) { write_feature(json, feature); });
}

void write_page_operation(JsonWriter& json, const Solid& solid, const Plan& plan,
                          const Operation& operation) {
    json.field("kind", name_of(operation.kind));
    json.values("features", operation.features);
    json.field("callout", size_of_cut(operation, solid, plan, std::string::npos));
    write_faces(json, "faces", operation.faces);
    json.field("setup", operation.setup);
    write_direction(json, "direction", operation.direction);
    json.field("undercut", operation.undercut);
    json.field("volume", operation.removed_volume);
    json.field("reach", operation.reach);
    if (operation.tool) json.field("tool", operation.tool->name);
    json.field("missingTool", operation.missing_tool);
    json.field("minutes", operation.minutes);
    json.values("specifications", specification_lines(operation.specifications));
}

void write_remarks(JsonWriter& json, const Plan& plan) {
    json.objects("precedences", plan.precedences, [&](const Precedence& precedence) {
        json.field("earlier", precedence.earlier);
        json.field("later", precedence.later);
        json.field("reason", precedence.reason);
    });
    json.values("inStock", plan.in_stock);
    json.objects("unreached", plan.unreached, [&](const Unreached& unreached) {
        json.field("feature", unreached.feature);
        json.field("cause", unreached.cause);
    });
    json.objects("warnings", plan.warnings, [&](const ShopWarning& warning) {
        json.values("features", warning.features);
        json.field("message", warning.message);
    });
}

}  // namespace

void write_page_part(JsonWriter& json, const Solid& solid, const Recognition& recognition) {
    json.objects("faces", to_vector(solid.faces()), [&](FaceId face) {
        json.field("id", face.index());
        json.values("numbers", solid.sources(face));
    });
    write_faces(json, "unexplained", recognition.unexplained);
    json.object("axes", [&] { write_frame(json, recognition.stock.frame); });
    json.objects("features", recognition.features,
                 [&](const Feature& feature) { write_feature(json, feature); });
    json.objects("patterns", recognition.patterns, [&](const Pattern& pattern) {
        json.values("members", pattern.members);
        json.field("callout", callout_of(pattern));
    });
    json.objects("views", views_of(solid, recognition), [&](const View& view) { write_view(json, view); });
}

void write_page_plan(JsonWriter& json, const Solid& solid, const Plan& plan) {
    json.field("stock", plan.stock.regular ? callout_of(*plan.stock.regular) : "the given solid");
    json.field("stockVolume", plan.stock.volume);
    json.field("volume", plan.volume);
    json.field("machine", name_of(plan.machine));
    json.field("toolChanges", plan.tool_changes);
    json.field("minutes", plan.minutes);
    json.objects("setups", plan.setups, [&](const Setup& setup) {
        write_direction(json, "direction", setup.direction);
        write_direction(json, "freeEnd", setup.free_end);
    });
    json.objects("operations", plan.operations,
                 [&](const Operation& operation) { write_page_operation(json, solid, plan, operation); });
    write_remarks(json, plan);
}

}  // namespace unmill::cli
