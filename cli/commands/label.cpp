#include <map>

#include "cli/commands/commands.h"
#include "cli/commands/solids.h"
#include "cli/output/geometry.h"
#include "cli/output/text.h"
#include "recognition/taxonomy.h"

namespace unmill::cli {
namespace {

void write_json(JsonWriter& json, const StepFile& file, const std::vector<Labels>& labels) {
    std::map<EntityNumber, std::string_view> faces;
    std::vector<std::vector<EntityNumber>> instances;
    for (std::size_t i = 0; i < labels.size(); ++i) {
        const Solid& solid = file.bodies[i].solid;
        for (const FaceId face : solid.faces())
            for (const EntityNumber number : solid.sources(face))
                faces.emplace(number, labels[i].faces[face]);
        for (const Instance& instance : labels[i].instances)
            instances.push_back(numbers_of(solid, instance.faces));
    }
    json.object("faces", [&] {
        for (const auto& face : faces) json.field(std::to_string(face.first), face.second);
    });
    json.key("instances").array(instances, [&](const std::vector<EntityNumber>& numbers) {
        json.array(numbers, [&](EntityNumber number) { json.value(number); });
    });
}

void write_text(Report& report, const Body& body, const Labels& labels) {
    TextTable table({{"Class"}, {"Faces"}});
    for (const Instance& instance : labels.instances)
        table.add_row({std::string(instance.name), faces_text(body.solid, instance.faces)});
    report.line("  {}", counted(labels.instances.size(), "instance"));
    if (!labels.instances.empty()) report.print(table.text());
}

void answer(Report& report) {
    const Taxonomy taxonomy =
        report.settings().taxonomy == "mfcad" ? Taxonomy::mfcad : Taxonomy::mfcad_plus_plus;
    const StepFile file = read_input(report);
    const auto labels = work_on_solids(
        report, file, [&](const Solid& solid) { return labels_of(solid, recognize(solid), taxonomy); });
    if (report.settings().json) {
        write_json(report.json(), file, labels);
    } else {
        write_bodies(report, file, [&](std::size_t i) { write_text(report, file.bodies[i], labels[i]); });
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
            .answer = answer};
}

}  // namespace unmill::cli
