
#include <filesystem>
#include <set>

#include "brep/io/write_file.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/step/writer.h"
#include "cli/commands/commands.h"
#include "cli/commands/shared/models.h"
#include "cli/commands/shared/output_file.h"
#include "cli/commands/shared/solids.h"
#include "cli/output/escape.h"
#include "cli/output/geometry.h"
#include "cli/output/text.h"
#include "views/manufacturing/specified.h"
#include "views/text/words.h"
#include "views/upkeep/simplify.h"

namespace unmill::cli {
namespace {

/// What was cancelled from one solid.
struct Record {
    std::vector<Target> targets;
    std::vector<std::vector<EntityNumber>> numbers;  ///< Of each target's faces.
    std::vector<Stride> strides;
};

/// Zero where the word is no length.
double size_in(const std::string& word) {
    if (word.empty()) return 0;
    try {
        return word == "any" ? infinity : text::parse_length(word);
    } catch (const Refusal&) {
        return 0;
    }
}

/// Empty unless the list is all numbers, each with or without its `#`, and commas between them.
std::vector<EntityNumber> numbers_in(std::string_view list) {
    std::vector<EntityNumber> numbers;
    for (std::size_t start = 0; start <= list.size();) {
        const std::size_t end = std::min(list.find(',', start), list.size());
        const std::string_view word = list.substr(start, end - start);
        const auto number = positive_in(word.substr(word.starts_with('#') ? 1 : 0));
        if (!number) return {};
        numbers.push_back(*number);
        start = end + 1;
    }
    return numbers;
}

[[noreturn]] void refuse(const std::string& message) { throw Refusal(RefusalKind::bad_request, message); }

void check_outputs(const Settings& settings, const std::string& input) {
    check_spares(settings, input);
    if (settings.volumes.empty()) return;
    const auto resolved = [](const std::string& path) {
        std::error_code unreadable;
        const auto full = std::filesystem::weakly_canonical(std::filesystem::absolute(path), unreadable);
        return unreadable ? std::filesystem::path(path) : full;
    };
    const std::string other = resolved(settings.volumes) == resolved(settings.output)
                                  ? settings.output
                                  : input_at(settings.volumes, {input, settings.output});
    if (!other.empty()) refuse(fmt::format("the volumes would replace '{}'; give them another name", other));
}

/// One for each body.
std::vector<Selection> selections_of(const Settings& settings, const StepFile& file) {
    const std::size_t count = file.bodies.size(), only = solid_number(file, settings);
    if (only == 0 && count > 1 && !(settings.features.empty() && settings.kept.empty()))
        refuse(fmt::format("each of the file's {} solids has its own ids; choose one with --solid", count));

    const std::vector<EntityNumber> numbers = numbers_in(settings.faces);
    std::set<EntityNumber> missing(numbers.begin(), numbers.end());
    std::vector<Selection> selections(count);
    for (std::size_t i = 0; i < count; ++i) {
        if (only != 0 && only != i + 1) continue;
        const Solid& solid = file.bodies[i].solid;
        selections[i] = {.faces = faces_numbered(solid, numbers),
                         .ids = settings.features,
                         .fillets_under = size_in(settings.fillets_under),
                         .chamfers_under = size_in(settings.chamfers_under),
                         .holes_under = size_in(settings.holes_under),
                         .kept = settings.kept};
        for (const EntityNumber number : numbers_of(solid, selections[i].faces)) missing.erase(number);
    }
    if (!missing.empty()) refuse(fmt::format("there is no face #{}", *missing.begin()));
    return selections;
}

Record cancel_from(Solid& solid, const Selection& selection) {
    Record record{targets_of(solid, selection), {}, {}};
    for (const Target& target : record.targets) record.numbers.push_back(numbers_of(solid, target.faces));
    Simplification done = simplify(std::move(solid), record.targets);
    solid = std::move(done.solid);
    record.strides = std::move(done.strides);
    return record;
}

std::vector<Body> volumes_of(const StepFile& file, const std::vector<Record>& records) {
    std::vector<Body> volumes;
    for (std::size_t i = 0; i < records.size(); ++i) {
        for (const Stride& stride : records[i].strides) {
            const std::string name = names_of(records[i].targets, stride.targets);
            try {
                volumes.push_back({volume_of(stride.lamina), name, 0, file.bodies[i].placements});
            } catch (const Refusal& refusal) {
                throw Refusal(refusal.kind(),
                              fmt::format("cannot write the volume of {}: {}", name, refusal.what()));
            }
        }
    }
    if (volumes.empty()) throw Refusal(RefusalKind::no_solid, "nothing is cancelled, so there is no volume");
    return volumes;
}

void write_record_json(JsonWriter& json, const Body& body, const Record& record) {
    json.objects("cancelled", record.strides, [&](const Stride& stride) {
        json.objects("features", stride.targets, [&](std::size_t target) {
            json.field("name", record.targets[target].name);
            json.values("faces", record.numbers[target]);
        });
        json.field("gain", stride.lamina.gain);
    });
    json.field("volume", mass_of(body.solid).volume);
    json.field("face_count", body.solid.all<Face>().size());
}

void write_record_text(Report& report, const Body& body, const Record& record) {
    TextTable table({{"Cancelled"}, {"Faces", true}, {"mm³", true}});
    for (const Stride& stride : record.strides)
        table.add_row({printable(names_of(record.targets, stride.targets)),
                       std::to_string(stride.lamina.feature.size()),
                       (stride.lamina.gain < 0 ? "-" : "+") + amount(std::abs(stride.lamina.gain))});
    report.print(record.strides.empty() ? "  Nothing to cancel\n" : table.text());
    report.line("  Left: {}, {} mm³", counted(body.solid.all<Face>().size(), "face"),
                amount(mass_of(body.solid).volume));
}

void answer_cancel(Report& report) {
    const Settings& settings = report.settings();
    check_outputs(settings, report.path());
    std::vector<design::Specification> specifications;
    StepFile file = read_specified_input(report, specifications);
    std::vector<Selection> selections = selections_of(settings, file);
    if (!specifications.empty()) {
        const Solid& part = file.bodies.front().solid;
        const Recognition recognition = recognize(part);
        for (std::vector<std::string>* ids : {&selections.front().ids, &selections.front().kept})
            *ids = recognised_ids(*ids, part, recognition, specifications,
                                  ids == &selections.front().ids ? Match::exact : Match::loose);
    }
    std::vector<Record> records(file.bodies.size());
    for_each_body(file,
                  [&](std::size_t i) { records[i] = cancel_from(file.bodies[i].solid, selections[i]); });
    report.end_work();

    const std::string part = to_step(file.bodies);
    if (!settings.volumes.empty()) write_file(settings.volumes, to_step(volumes_of(file, records)));
    write_file(settings.output, part);
    if (settings.json) {
        report.json().field("output", settings.output);
        if (!settings.volumes.empty()) report.json().field("volumes", settings.volumes);
    }
    write_solids(report, file, records, write_record_json, write_record_text);
    if (!settings.json) report.line("  Written to {}", printable(settings.output));
}

std::string expected(bool is_met, std::string_view what, const std::string& word) {
    return is_met ? "" : fmt::format("expected {}, not '{}'", what, word);
}

std::string fault_in_faces(const std::string& word) {
    return expected(!numbers_in(word).empty(), "face numbers with commas between them", word);
}
std::string fault_in_size(const std::string& word) {
    return expected(size_in(word) > 0, "a length above zero, or 'any'", word);
}

std::string fault_in_cancel(const Settings& settings) {
    const bool is_idle = settings.faces.empty() && settings.features.empty() &&
                         settings.fillets_under.empty() && settings.chamfers_under.empty() &&
                         settings.holes_under.empty();
    return is_idle ? "say what to cancel: --feature, --faces, or a rule such as --fillets-under" : "";
}

Option checked(std::string name, std::string value_name, std::string help, std::string Settings::*setting,
               std::string (*fault_in)(const std::string&)) {
    return {.name = std::move(name),
            .help = std::move(help),
            .setting = setting,
            .value_name = std::move(value_name),
            .fault_in = fault_in};
}

}  // namespace

Command cancel_command() {
    const Option output = step_output_option();
    return {
        .name = "cancel",
        .summary = "Write the part as it would be without some features",
        .examples = {"cancel part.step --feature pocket-1 -o plain.step",
                     "cancel part.step --fillets-under 3 --holes-under 6 -o simple.step",
                     "cancel part.step --faces 212,340 -o plain.step --volumes plug.step"},
        .options = {{"--feature", "A feature or region, as 'recognize' or 'views' names it; may be repeated",
                     &Settings::features, "ID"},
                    checked("--faces", "A,B,...", "The numbers of faces, to cancel as one feature",
                            &Settings::faces, fault_in_faces),
                    checked("--fillets-under", "MM", "Every fillet of a smaller radius",
                            &Settings::fillets_under, fault_in_size),
                    checked("--chamfers-under", "MM", "Every chamfer of a smaller size",
                            &Settings::chamfers_under, fault_in_size),
                    checked("--holes-under", "MM", "Every hole of a smaller diameter", &Settings::holes_under,
                            fault_in_size),
                    {"--keep", "A feature that those rules leave alone; may be repeated", &Settings::kept,
                     "ID"},
                    solid_option("Change only this solid of the file, counted from 1"),
                    output,
                    checked("--volumes", "FILE", "Also write the features' volumes, as STEP",
                            &Settings::volumes, fault_in_step_name)},
        .takes_many_files = false,
        .answer = answer_cancel,
        .fault_in = fault_in_cancel};
}

}  // namespace unmill::cli
