#include "recognition/recognize.h"

#include <map>
#include <tuple>

#include "brep/refusal.h"
#include "cli/commands/commands.h"
#include "cli/commands/shared/models.h"
#include "cli/commands/shared/solids.h"
#include "cli/output/callouts.h"
#include "cli/output/features.h"
#include "cli/output/geometry.h"
#include "cli/output/occurrences.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

void write_features_json(JsonWriter& json, const Body& body, const Recognition& recognition) {
    write_recognition(json, body.solid, recognition);
}

std::string access_text(const Feature& feature) {
    if (feature.turned) return "lathe";
    return feature.access.empty() ? "none" : direction_text(feature.access.front());
}

/// The features that would read the same, in the order of their first members.
std::vector<std::vector<std::size_t>> groups_of(const std::vector<Feature>& features) {
    std::map<std::tuple<FeatureType, std::string, std::string>, std::size_t> group_of;
    std::vector<std::vector<std::size_t>> groups;
    for (std::size_t i = 0; i < features.size(); ++i) {
        const std::tuple likeness{features[i].type, callout_of(features[i]), access_text(features[i])};
        const auto [entry, is_new] = group_of.emplace(likeness, groups.size());
        if (is_new) groups.emplace_back();
        groups[entry->second].push_back(i);
    }
    return groups;
}

void write_features_text(Report& report, const Body& body, const Recognition& recognition) {
    report.line("  {} in a {}", counted(recognition.features.size(), "feature"),
                callout_of(recognition.stock));
    TextTable table({{"Features"}, {"Tool"}, {"Size"}});
    for (const auto& group : groups_of(recognition.features))
        table.add_row({ids_text(recognition, group), access_text(recognition.features[group.front()]),
                       callout_of(recognition, group)});
    if (!recognition.features.empty()) report.print(table.text());

    for (const Pattern& pattern : recognition.patterns)
        report.line("  Pattern: {} ({})", callout_of(pattern), ids_text(recognition, pattern.members));
    if (!recognition.unexplained.empty())
        report.line("  Unexplained faces: {}", faces_text(body.solid, recognition.unexplained));
}

struct Reading {
    Recognition recognition;
    Findings findings;
};

void write_features_json(JsonWriter& json, const Body& body, const Reading& reading) {
    write_features_json(json, body, reading.recognition);
    write_findings(json, body.solid, reading.recognition, reading.findings);
}

void write_features_text(Report& report, const Body& body, const Reading& reading) {
    write_features_text(report, body, reading.recognition);
    report.print(findings_text(reading.recognition, reading.findings));
}

Template read_template(const Settings& settings) {
    const std::string& path = settings.template_file;
    StepFile file;
    try {
        file = read_solids(path);
    } catch (const Refusal& refusal) {
        throw Refusal(refusal.kind(), fmt::format("the template {}: {}", path, refusal.what()));
    }
    if (file.bodies.size() > 1)
        throw Refusal(RefusalKind::bad_request, fmt::format("the template {} has {}, and needs one", path,
                                                            counted(file.bodies.size(), "solid")));
    return {std::move(file.bodies.front().solid), settings.nature == "additive",
            transforms_named(settings.transforms.empty() ? "rigid" : settings.transforms),
            std::filesystem::path(path).stem().string()};
}

void answer_with_shapes(Report& report) {
    const Settings& settings = report.settings();
    std::optional<ClassLibrary> library;
    std::optional<Template> sought;
    if (settings.libraries.empty()) {
        sought = read_template(settings);
    } else {
        library.emplace(
            std::vector<std::filesystem::path>(settings.libraries.begin(), settings.libraries.end()));
    }
    const StepFile file = read_input(report);
    const auto readings = work_on_solids(report, file, [&](const Solid& solid) {
        return Reading{recognize(solid), library ? library->find_in(solid) : find_template(solid, *sought)};
    });
    write_solids(report, file, readings, write_features_json, write_features_text);
}

void answer_recognize(Report& report) {
    if (!report.settings().libraries.empty() || !report.settings().template_file.empty())
        return answer_with_shapes(report);
    const StepFile file = read_input(report);
    const auto recognitions =
        work_on_solids(report, file, [](const Solid& solid) { return recognize(solid); });
    write_solids(report, file, recognitions, write_features_json, write_features_text);
}

std::string fault_in_recognize(const Settings& settings) {
    if (!settings.template_file.empty())
        return settings.libraries.empty() ? "" : "give --library or --template, and not both";
    return settings.transforms.empty() && settings.nature.empty()
               ? ""
               : "--transforms and --nature need --template";
}

}  // namespace

Command recognize_command() {
    return {.name = "recognize",
            .summary = "List the stock and the machining features, with their sizes",
            .examples = {"recognize --json parts/ > features.jsonl", "recognize part.step",
                         "recognize part.step --library examples/shop-classes.toml"},
            .options = {{"--library", "Also find the classes of this library", &Settings::libraries, "FILE"},
                        {"--template", "Also find this solid, from a STEP file or a model",
                         &Settings::template_file, "FILE"},
                        {"--transforms", "How the template may be moved; rigid unless given",
                         &Settings::transforms, "CLASS", transform_names()},
                        {"--nature",
                         "Whether the template is cut or added; subtractive unless given",
                         &Settings::nature,
                         "NATURE",
                         {"subtractive", "additive"}}},
            .answer = answer_recognize,
            .fault_in = fault_in_recognize};
}

}  // namespace unmill::cli
