#include "cli/commands/commands.h"
#include "cli/commands/shared/solids.h"
#include "cli/output/geometry.h"
#include "cli/output/labels.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

void write_labels_text(Report& report, const Body& body, const Labels& labels) {
    TextTable table({{"Class"}, {"Faces"}});
    for (const Instance& instance : labels.instances)
        table.add_row({std::string(instance.name), faces_text(body.solid, instance.faces)});
    report.line("  {}", counted(labels.instances.size(), "instance"));
    if (!labels.instances.empty()) report.print(table.text());
}

void answer_label(Report& report) {
    const Taxonomy taxonomy =
        report.settings().taxonomy == "mfcad" ? Taxonomy::mfcad : Taxonomy::mfcad_plus_plus;
    const StepFile file = read_input(report);
    const auto labels = work_on_solids(
        report, file, [&](const Solid& solid) { return labels_of(solid, recognize(solid), taxonomy); });
    if (report.settings().json) {
        std::vector<LabelledSolid> solids;
        for (std::size_t i = 0; i < labels.size(); ++i) solids.push_back({file.bodies[i].solid, labels[i]});
        write_labels(report.json(), solids);
    } else {
        write_bodies(report, file,
                     [&](std::size_t i) { write_labels_text(report, file.bodies[i], labels[i]); });
    }
}

}  // namespace

Command label_command() {
    return {.name = "label",
            .summary = "Give each face its class in a public benchmark",
            .examples = {"label --taxonomy mfcad++ --json parts/ > labels.jsonl"},
            .options = {{.name = "--taxonomy",
                         .help = "Whose classes to use; MFInstSeg has those of MFCAD++",
                         .setting = &Settings::taxonomy,
                         .value_name = "NAME",
                         .choices = {"mfcad", "mfcad++"},
                         .required = true}},
            .answer = answer_label};
}

}  // namespace unmill::cli
