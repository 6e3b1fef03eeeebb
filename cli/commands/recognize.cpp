#include "recognition/recognize.h"

#include <map>
#include <tuple>

#include "cli/commands/commands.h"
#include "cli/commands/solids.h"
#include "cli/output/callouts.h"
#include "cli/output/features.h"
#include "cli/output/geometry.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

void write_json(JsonWriter& json, const Body& body, const Recognition& recognition) {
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

void write_text(Report& report, const Body& body, const Recognition& recognition) {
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

void answer(Report& report) {
    const StepFile file = read_input(report);
    const auto recognitions =
        work_on_solids(report, file, [](const Solid& solid) { return recognize(solid); });
    write_solids(report, file, recognitions, write_json, write_text);
}

}  // namespace

Command recognize_command() {
    return {.name = "recognize",
            .summary = "List the stock and the machining features, with their sizes",
            .examples = {"recognize --json parts/ > features.jsonl", "recognize part.step"},
            .answer = answer};
}

}  // namespace unmill::cli
