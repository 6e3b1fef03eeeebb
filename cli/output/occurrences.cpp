#include "cli/output/occurrences.h"

#include <fmt/core.h>

#include "cli/output/callouts.h"
#include "cli/output/escape.h"
#include "cli/output/features.h"
#include "cli/output/geometry.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

/// A fitted pose has more roundoff than one that was read.
Vec3 tidied(const Vec3& vector) {
    constexpr double billionths = 1e9;
    return (vector * billionths).array().round() / billionths + 0.0;
}

void write_occurrence(JsonWriter& json, const Solid& solid, const Recognition& recognition,
                      const Occurrence& found) {
    json.field("id", found.id);
    json.field("class", found.class_name);
    json.object("parameters", [&] {
        for (const auto& [name, value] : found.parameters) json.field(name, value);
    });
    json.values("undetermined", found.undetermined);
    write_vector(json.key("origin"), tidied(found.origin));
    write_vector(json.key("x_axis"), tidied(found.axes[0]));
    write_vector(json.key("y_axis"), tidied(found.axes[1]));
    write_vector(json.key("z_axis"), tidied(found.axes[2]));
    json.field("mirrored", found.is_mirrored());
    json.values("faces", numbers_of(solid, found.faces));
    json.object("named_faces", [&] {
        for (const auto& [name, faces] : found.named_faces) json.values(name, numbers_of(solid, faces));
    });
    write_feature_ids(json, "features", recognition, features_on(recognition, found.faces));
    json.values("cut_by", numbers_of(solid, found.intruders));
    json.values("within", found.within);
}

std::string sizes_text(const Occurrence& found) {
    std::vector<std::string> words;
    words.reserve(found.parameters.size());
    for (const auto& [name, value] : found.parameters) words.push_back(name + " " + decimal(value));
    for (const std::string& name : found.undetermined) words.push_back(name + " unknown");
    if (found.is_mirrored()) words.emplace_back("mirrored");
    if (!found.intruders.empty()) words.emplace_back("cut into");
    if (!found.within.empty()) words.push_back("in " + found.within.front());
    return printable(listed(words, words.size()));
}

}  // namespace

void write_findings(JsonWriter& json, const Solid& solid, const Recognition& recognition,
                    const Findings& findings) {
    json.objects("occurrences", findings.occurrences,
                 [&](const Occurrence& found) { write_occurrence(json, solid, recognition, found); });
    json.objects("not_searched", findings.gaps, [&](const Findings::Gap& gap) {
        json.field("class", gap.class_name);
        json.field("cause", gap.cause);
    });
}

std::string findings_text(const Recognition& recognition, const Findings& findings) {
    TextTable table({{"Occurrence"}, {"At"}, {"Z"}, {"Covers"}, {"Parameters"}});
    for (const Occurrence& found : findings.occurrences)
        table.add_row({printable(found.id), point_text(found.origin), direction_text(tidied(found.axes[2])),
                       ids_text(recognition, features_on(recognition, found.faces)), sizes_text(found)});
    std::string text = findings.occurrences.empty() ? "  No occurrences\n" : table.text();
    for (const Findings::Gap& gap : findings.gaps)
        text +=
            fmt::format("  Not fully searched for {}: {}\n", printable(gap.class_name), printable(gap.cause));
    return text;
}

std::vector<std::string> transform_names() { return {"translation", "rigid", "mirror", "scale", "similar"}; }

Transforms transforms_named(const std::string& name) {
    return {name != "translation", name == "mirror" || name == "similar",
            name == "scale" || name == "similar"};
}

}  // namespace unmill::cli
