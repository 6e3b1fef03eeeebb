#include "brep/io/write_file.h"
#include "brep/step/writer.h"
#include "cli/commands/commands.h"
#include "cli/commands/shared/output_file.h"
#include "cli/output/escape.h"
#include "cli/output/measures.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

using Entry = std::pair<std::string, design::Measures>;

std::vector<std::string> names_in(const std::string& list) {
    std::vector<std::string> names(1);
    for (const char c : list) {
        if (c == ',') {
            names.emplace_back();
        } else if (c != ' ') {
            names.back() += c;
        }
    }
    return names;
}

Entry extract_volume(const design::Model& model, const Settings& settings) {
    const design::Object object = design::object_from_faces(model, names_in(settings.faces));
    if (!settings.output.empty()) write_step(settings.output, object.solid, settings.faces);
    return {settings.faces, design::measures_of(object)};
}

std::vector<Entry> extract_features(const design::Model& model, const Settings& settings) {
    std::vector<std::string> ids = settings.features;
    if (ids.empty())
        for (const design::FeatureState& feature : model.features())
            if (feature.derived_from.empty()) ids.push_back(feature.id);
    std::vector<Entry> entries;
    entries.reserve(ids.size());
    for (const std::string& id : ids) entries.emplace_back(id, design::measures_of(model, id));
    if (!settings.output.empty()) write_file(settings.output, design::step_of(model, ids.front()));
    return entries;
}

void answer_extract(Report& report) {
    const Settings& settings = report.settings();
    check_spares(settings, report.path());
    const design::Model model = design::Model::read(report.path());
    const std::vector<Entry> entries = settings.faces.empty() ? extract_features(model, settings)
                                                              : std::vector{extract_volume(model, settings)};
    report.end_work();
    if (settings.json) {
        report.json().objects("features", entries, [&](const Entry& entry) {
            write_measures(report.json(), entry.first, entry.second);
        });
        if (!settings.output.empty()) report.json().field("output", settings.output);
        return;
    }
    const auto cell = [](double number) { return number == 0 ? "" : decimal(number); };
    TextTable table({{"Feature"}, {"Form"}, {"mm³", true}, {"mm²", true}, {"mm", true}, {"Faces"}});
    for (const auto& [id, measures] : entries)
        table.add_row({printable(id), measures.form, cell(measures.volume), cell(measures.area),
                       cell(measures.length), printable(listed(measures.faces))});
    report.line("{}", printable(report.path()));
    report.print(table.text());
    if (!settings.output.empty()) report.line("  Written to {}", printable(settings.output));
}

std::string fault_in_extract(const Settings& settings) {
    if (!settings.faces.empty())
        return settings.features.empty() ? "" : "give --feature or --faces, and not both";
    return settings.output.empty() || settings.features.size() == 1 ? ""
                                                                    : "-o needs one --feature, or --faces";
}

}  // namespace

Command extract_command() {
    Option output = step_output_option();
    output.required = false;
    return {.name = "extract",
            .summary = "Measure a model's features, or write one alone as STEP",
            .examples = {"extract examples/fixture-plate.toml",
                         "extract examples/fixture-plate.toml --feature key -o key.step"},
            .options = {{"--feature", "A feature, with its members and instances", &Settings::features, "ID"},
                        {"--faces", "The volume that these faces enclose, such as slot.left,slot.right",
                         &Settings::faces, "NAMES"},
                        output},
            .takes_many_files = false,
            .answer = answer_extract,
            .fault_in = fault_in_extract,
            .takes_only_models = true};
}

}  // namespace unmill::cli
