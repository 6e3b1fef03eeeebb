#include <algorithm>
#include <array>

#include "brep/io/write_file.h"
#include "brep/refusal.h"
#include "brep/step/writer.h"
#include "cli/commands/commands.h"
#include "cli/commands/shared/models.h"
#include "cli/commands/shared/output_file.h"
#include "cli/commands/shared/solids.h"
#include "cli/output/escape.h"
#include "views/conversion/edits.h"

namespace unmill::cli {
namespace {

using Verb = design::Operation::Verb;

struct Flag {
    Verb verb;
    std::string_view form, help;

    std::string name() const { return fmt::format("--{}", name_of(verb)); }
};

constexpr std::array<Flag, 10> flags{{
    {Verb::set, "ID.KEY=VALUE", "Give a parameter, an attachment or any other key a value"},
    {Verb::unset, "ID.KEY", "Take a key away"},
    {Verb::add, "ID=CLASS", "Add a feature of that class, or with that { table }"},
    {Verb::constrain, "ID=CONDITION", "Add a model constraint: an equation, an inequality or a { table }"},
    {Verb::define, "ID=VALUE", "Add a parameter to the model"},
    {Verb::remove, "ID", "Remove a feature, a constraint or a parameter"},
    {Verb::move, "ID.FACE=BY", "Move a face or datum by a distance, an [x, y, z] or a { table }"},
    {Verb::relate, "ID.FACE=OTHER", "Bind it to another as the two now lie, or by a { table }"},
    {Verb::unrelate, "KEY", "Erase a relation, and keep its features as they are"},
    {Verb::convert, "KEY=MODE", "Make a relation bound, derived, notifier, one-way or two-way"},
}};

const Flag& flag_named(const std::string& name) { return *std::ranges::find(flags, name, &Flag::name); }

std::string trimmed(const std::string& text) {
    const std::size_t first = text.find_first_not_of(' ');
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(' ') + 1 - first);
}

design::Operation operation_of(const std::pair<std::string, std::string>& edit) {
    const auto& [name, word] = edit;
    const std::size_t equals = word.find('=');
    return {flag_named(name).verb, trimmed(word.substr(0, equals)),
            equals == std::string::npos ? "" : trimmed(word.substr(equals + 1))};
}

std::string fault_in_edit(const Settings& settings) {
    if (settings.edits.empty()) return "give an edit, such as --set hole.depth=12";
    for (const auto& edit : settings.edits) {
        const design::Operation operation = operation_of(edit);
        const std::string_view form = flag_named(edit.first).form;
        if (operation.target.empty() || operation.value.empty() != (form.find('=') == std::string_view::npos))
            return fmt::format("{}: expected {}, not '{}'", edit.first, form, edit.second);
    }
    return "";
}

void write_output(Report& report) {
    if (report.settings().json) {
        report.json().field("output", report.settings().output);
    } else {
        report.line("  Written to {}", printable(report.settings().output));
    }
}

/// The other solids of the file stay as they are.
void edit_step(Report& report, const std::vector<design::Operation>& operations) {
    const Settings& settings = report.settings();
    StepFile file = read_step(report.path());
    Body& body = chosen_body(file, settings);
    report.end_reading();
    const conversion::EditedSolid edited = conversion::edit_solid(body.solid, operations, body.name);
    report.end_work();
    if (edited.solid && is_model(settings.output) && !edited.model.shortfall().empty())
        throw Refusal(RefusalKind::unsupported, "the model is partial: " + edited.model.shortfall() +
                                                    "; write STEP, or use 'convert --partial'");
    write_model(report, edited.model, edited.model.outcome());
    if (!edited.solid) return;
    body.solid = *edited.solid;
    is_model(settings.output) ? edited.model.save(settings.output)
                              : write_file(settings.output, to_step(file.bodies));
    if (!edited.model.shortfall().empty() && !settings.json)
        report.line("  Those faces are written as the file has them");
    write_output(report);
}

void edit_model(Report& report, const std::vector<design::Operation>& operations) {
    const std::string& output = report.settings().output;
    design::Model model = design::Model::read(report.path());
    const std::vector<design::Adjustment> on_reading = model.outcome().adjustments;
    report.end_reading();
    design::Outcome outcome = conversion::apply_edits(model, operations);
    outcome.adjustments.insert(outcome.adjustments.begin(), on_reading.begin(), on_reading.end());
    report.end_work();
    write_model(report, model, outcome);
    if (!outcome.violations.empty()) return;
    is_model(output) ? model.save(output)
                     : write_file(output, to_step({body_of(model.product(), report.path())}));
    write_output(report);
}

void answer_edit(Report& report) {
    const Settings& settings = report.settings();
    check_spares(settings, report.path());
    std::vector<design::Operation> operations(settings.edits.size());
    std::ranges::transform(settings.edits, operations.begin(), operation_of);
    is_model(report.path()) ? edit_model(report, operations) : edit_step(report, operations);
}

std::string fault_in_model_path(const std::string& path) {
    return is_model(path) || fault_in_step_name(path).empty() ? ""
                                                              : "the name must end in .toml, .step or .stp";
}

}  // namespace

Command edit_command() {
    std::vector<Option> options;
    options.reserve(flags.size() + 2);
    for (const Flag& flag : flags)
        options.push_back({.name = flag.name(),
                           .help = std::string(flag.help),
                           .setting = &Settings::edits,
                           .value_name = std::string(flag.form)});
    options.push_back(solid_option("Change this solid of a STEP file that has several, counted from 1"));
    options.push_back(output_option("The model or the STEP file to write"));
    options.back().fault_in = fault_in_model_path;
    return {.name = "edit",
            .summary = "Change a feature model or a STEP file, and write it if it is still valid",
            .examples = {"edit examples/bracket.toml --set base.length=120 -o longer.toml",
                         "edit part.toml --set hole.top=pocket.bottom --remove chamfer -o new.toml",
                         "edit examples/bracket.step --set hole-1.diameter=22 -o wider.step"},
            .options = options,
            .takes_many_files = false,
            .answer = answer_edit,
            .fault_in = fault_in_edit};
}

}  // namespace unmill::cli
