#include "cli/output/relations.h"

#include <algorithm>

#include "cli/commands/commands.h"
#include "cli/commands/shared/models.h"
#include "cli/output/escape.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

void answer_measure(Report& report, const design::Model& model) {
    const std::string& names = report.settings().measure;
    const std::string subject = names.substr(0, names.find(',')), target = names.substr(names.find(',') + 1);
    const design::Measurement found = model.measure(subject, target);
    report.end_work();
    if (report.settings().json) return write_measurement(report.json(), found);
    report.line("{}: {} to {}", printable(report.path()), subject, target);
    report.line("  {}; distance {}, angle {}{}",
                found.relations.empty() ? "no relation" : listed(found.relations), decimal(found.distance),
                decimal(found.angle), found.gap ? ", gap " + decimal(*found.gap) : "");
}

void answer_relations(Report& report) {
    const Settings& settings = report.settings();
    const design::Model model = design::Model::read(report.path());
    report.end_reading();
    if (!settings.measure.empty()) return answer_measure(report, model);
    const design::RelationGraph whole = model.relations(), graph = filtered(whole, settings.filters);
    const std::vector<std::string> faults = faults_of(whole);
    report.end_work();
    if (!faults.empty()) report.refuse("the graph of relations is not valid: " + listed(faults, 3));
    if (settings.json) return write_relations(report.json(), graph, faults);
    if (settings.dot) return report.print(graph_of(report.path(), graph, settings.by_features));
    report.line("{}: {} among {}", printable(report.path()), counted(graph.relations.size(), "relation"),
                counted(graph.features.size(), "feature"));
    report.print(table_of(graph, settings.by_features));
}

std::string fault_in_relations(const Settings& settings) {
    if (settings.measure.empty()) return "";
    if (std::ranges::count(settings.measure, ',') != 1)
        return "--measure: expected two names, as in hole.bottom,base.bottom";
    return settings.dot || settings.by_features || !settings.filters.empty()
               ? "--measure goes with none of --dot, --features and --only"
               : "";
}

}  // namespace

Command relations_command() {
    return {.name = "relations",
            .summary = "Show a feature model's entities and the relations between them",
            .examples = {"relations examples/slot-and-hole-by-relations.toml --only extrinsic",
                         "relations part.toml --dot | dot -Tsvg > relations.svg",
                         "relations part.toml --measure hole.side,slot.left"},
            .options = {{.name = "--only",
                         .help = "Keep the relations of this kind, scope, mode, feature or entity",
                         .setting = &Settings::filters,
                         .value_name = "WORD"},
                        {.name = "--features",
                         .help = "Show features in place of their entities",
                         .setting = &Settings::by_features},
                        {.name = "--dot",
                         .help = "Print a Graphviz graph",
                         .setting = &Settings::dot,
                         .excludes_json = true},
                        {.name = "--measure",
                         .help = "Say how one face or datum lies to another",
                         .setting = &Settings::measure,
                         .value_name = "A,B"}},
            .answer = answer_relations,
            .fault_in = fault_in_relations,
            .takes_only_models = true};
}

}  // namespace unmill::cli
