#include "views/manufacturing/plan.h"

#include <charconv>
#include <filesystem>

#include "brep/refusal.h"
#include "cli/commands/commands.h"
#include "cli/commands/shared/models.h"
#include "cli/commands/shared/plan_options.h"
#include "cli/commands/shared/report_file.h"
#include "cli/commands/shared/solids.h"
#include "cli/commands/shared/stage_files.h"
#include "cli/output/escape.h"

namespace unmill::cli {
namespace {

void write_answer(Report& report, const StepFile& file, const std::vector<Plan>& plans,
                  const std::vector<StageFiles>& stages) {
    const Settings& settings = report.settings();
    if (settings.csv) {
        for (std::size_t i = 0; i < plans.size(); ++i)
            report.print(plan_csv(report.path(), i + 1, file.bodies[i].name, plans[i]));
        return;
    }
    write_bodies(report, file, [&](std::size_t i) {
        if (settings.json) return write_plan(report.json(), file.bodies[i].solid, plans[i], stages[i]);
        report.print(plan_text(file.bodies[i].solid, plans[i], settings.reasons));
        if (!settings.order.empty()) report.line("  The order is valid");
        if (!settings.stages.empty())
            report.line("  Stages written to {}",
                        printable(std::filesystem::path(stages[i].stock).parent_path().string()));
    });
}

/// None unless it is a number in the range.
std::optional<double> effort_in(const std::string& word) {
    double effort = 0;
    const char* end = word.data() + word.size();
    if (std::from_chars(word.data(), end, effort).ptr != end) return std::nullopt;
    return effort >= least_effort && effort <= most_effort ? std::optional(effort) : std::nullopt;
}

std::string fault_in_effort(const std::string& word) {
    return effort_in(word)
               ? ""
               : fmt::format("expected a number from {} to {}, not '{}'", least_effort, most_effort, word);
}

/// The solids of a large assembly get less each, so that its hard ones together cost little more than a few
/// parts.
double usual_effort(std::size_t solids) {
    constexpr double few = 5;
    return std::clamp(std::sqrt(few / static_cast<double>(solids)), least_effort, 1.0);
}

void answer_plan(Report& report) {
    PlanOptions options = plan_options_of(report.settings());
    const std::string page = report_path_for(report);
    const StepFile file = read_specified_input(report, options.specifications);
    if (!options.order.empty() && file.bodies.size() > 1)
        throw Refusal(
            RefusalKind::bad_request,
            fmt::format("each of the file's {} solids has its own ids, so one order cannot serve them",
                        file.bodies.size()));
    options.effort = effort_in(report.settings().effort).value_or(usual_effort(file.bodies.size()));
    const std::vector<Plan> plans = work_on_solids(report, file, [&](const Solid& solid) {
        check_valid(solid);
        return plan_of(solid, options);
    });
    if (!page.empty()) write_report(page, report, file, plans);
    write_answer(report, file, plans,
                 report.settings().stages.empty() ? std::vector<StageFiles>(plans.size())
                                                  : write_stages(report, file, plans));
    if (!page.empty()) mention_report(report, page);
}

std::string fault_in_plan(const Settings& settings) {
    if (settings.csv && (settings.timings || settings.reasons))
        return "--csv excludes --timings and --reasons";
    return fault_in_stock(settings);
}

}  // namespace

Command plan_command() {
    return {
        .name = "plan",
        .summary = "Plan setups, operations and tools, and check that they make the part",
        .examples = {"plan part.step --report plan.html",
                     "plan part.step --allowance 2 --tools shop.toml --stages stages/",
                     "plan part.step --stock casting.step --machine mill", "plan --csv parts/ > plans.csv"},
        .options = with_shop_options(
            {{"--order", "Cut these features in this order, or say why that cannot be", &Settings::order,
              "ID,ID,..."},
             {.name = "--effort",
              .help = "Search this many times as long for cuts that are hard to prove",
              .setting = &Settings::effort,
              .value_name = "TIMES",
              .fault_in = fault_in_effort},
             {"--stages", "Write the stock, each removal and each shape as STEP", &Settings::stages, "DIR"},
             {"--report", "Write a page to look at: NAME.html, or a folder for several files",
              &Settings::report, "OUT"},
             {"--reasons", "Say why operations wait for others", &Settings::reasons},
             {.name = "--csv",
              .help = "Print one table of all operations, for a spreadsheet",
              .setting = &Settings::csv,
              .excludes_json = true}}),
        .answer = answer_plan,
        .fault_in = fault_in_plan,
        .csv_heading = plan_csv_heading,
        .leaflets = {{"--print-tools", "Print the standard tool list, to start your own from",
                      standard_tools_text()}}};
}

}  // namespace unmill::cli
