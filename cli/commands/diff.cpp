#include "cli/commands/diff.h"

#include "brep/refusal.h"
#include "cli/commands/commands.h"
#include "cli/commands/shared/models.h"
#include "cli/commands/shared/plan_options.h"
#include "cli/commands/shared/report_file.h"
#include "cli/html/diff_page.h"
#include "cli/output/escape.h"
#include "views/text/words.h"

namespace unmill::cli {
namespace {

ComparedFile file_of(const ComparedInput& input) {
    ComparedFile file{input.title, input.notes, {}};
    for (const Body& body : input.version.bodies) file.solids.push_back({body.name, body.entity});
    return file;
}

void answer_diff(Report& report) {
    const Settings& settings = report.settings();
    comparison::DiffOptions options{plan_options_of(settings), {}, settings.same_pose};
    if (settings.no_plan) options.plan.reset();
    if (!settings.tolerance.empty()) options.tolerance = text::parse_length(settings.tolerance);
    const std::string page = report_path_for(report);
    const ComparedInput before = read_version(report.path()),
                        after = read_second(settings.second_file, read_version);
    report.end_reading();
    const Comparison comparison = compare(before, after, options);
    report.end_work();

    if (!page.empty()) write_page(page, report, diff_page(comparison));
    if (settings.json) {
        report.json().field("with", settings.second_file);
        write_comparison(report.json(), comparison);
    } else {
        report.line("{} → {}", printable(report.path()), printable(settings.second_file));
        report.print(comparison_text(comparison));
    }
    if (!page.empty()) mention_report(report, page);
}

std::string fault_in_diff(const Settings& settings) {
    if (settings.no_plan &&
        !(settings.stock + settings.allowance + settings.machine + settings.tools).empty())
        return "--no-plan excludes --stock, --allowance, --machine and --tools";
    try {
        if (!settings.tolerance.empty() && text::parse_length(settings.tolerance) < Tolerance::finest)
            return "the tolerance must be at least 0.000001 mm";
    } catch (const Refusal& refusal) {
        return refusal.what();
    }
    return fault_in_stock(settings);
}

}  // namespace

ComparedInput read_version(const std::filesystem::path& path) {
    if (is_model(path)) return version_of(design::Model::read(path), path);
    StepFile file = read_step(path);
    return {std::move(file.bodies), path.filename(), std::move(file.notes)};
}

ComparedInput version_of(const design::Model& model, const std::filesystem::path& path) {
    ComparedInput input{model, path.filename()};
    input.version.bodies.front().name = path.stem();
    return input;
}

Comparison compare(const ComparedInput& before, const ComparedInput& after,
                   const comparison::DiffOptions& options) {
    return {file_of(before), file_of(after), comparison::diff(before.version, after.version, options)};
}

Command diff_command() {
    return {
        .name = "diff",
        .summary = "Say which features, operations and tools differ between two versions of a part",
        .examples = {"diff old.step new.step --report changes.html",
                     "diff part.toml edited.toml --tools shop.toml",
                     "diff --no-plan --json old.step new.toml"},
        .options = with_shop_options(
            {{.name = "OTHER",
              .help = "The later version: a STEP file or a feature model",
              .setting = &Settings::second_file,
              .required = true},
             {"--no-plan", "Compare the features only", &Settings::no_plan},
             {"--same-pose", "Take the files' coordinates as they are, and look for no motion",
              &Settings::same_pose},
             {"--tolerance", "Lengths that differ by less are equal (default: from the solids)",
              &Settings::tolerance, "MM"},
             {"--report", "Write a page with the changes coloured on the part", &Settings::report, "OUT"}}),
        .takes_many_files = false,
        .answer = answer_diff,
        .fault_in = fault_in_diff};
}

}  // namespace unmill::cli
