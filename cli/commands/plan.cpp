#include "views/manufacturing/plan.h"

#include <filesystem>

#include "brep/refusal.h"
#include "brep/topology/validate.h"
#include "cli/commands/commands.h"
#include "cli/commands/report_file.h"
#include "cli/commands/solids.h"
#include "cli/commands/stage_files.h"
#include "cli/output/escape.h"
#include "views/text/words.h"

namespace unmill::cli {
namespace {

constexpr std::array machines{Machine::mill, Machine::lathe, Machine::mill_turn};

[[noreturn]] void refuse(const std::string& message) { throw Refusal(RefusalKind::bad_request, message); }

std::vector<std::string> pieces_of(std::string_view text, std::string_view separators) {
    std::vector<std::string> pieces;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        pieces.emplace_back(text.substr(start, end - start));
        start = end + 1;
    }
    return pieces;
}

/// `box:120x80x50` or `bar:40x100`. Any other word is the path of a file.
std::optional<StockChoice> sized_stock(const std::string& word) {
    const bool is_box = word.starts_with("box:");
    if (!is_box && !word.starts_with("bar:")) return {};
    const std::vector<std::string> typed = pieces_of(word.substr(word.find(':') + 1), "xX");
    if (typed.size() != (is_box ? 3 : 2))
        refuse("expected box:LENGTHxWIDTHxHEIGHT or bar:DIAMETERxLENGTH, not '" + word + "'");
    // In `4x2x1in`, the unit might be meant for all three.
    const auto has_unit = [](const std::string& size) {
        return size.find_first_not_of("0123456789.,/+-eE ") != std::string::npos;
    };
    std::vector<double> sizes;
    for (const std::string& size : typed) {
        if (sizes.emplace_back(text::parse_length(size)) <= 0)
            refuse("the sizes of the stock must be above zero");
        if (has_unit(size) != has_unit(typed.front()) && !typed.back().ends_with("mm"))
            refuse("give a unit to each size of the stock, or to none");
    }
    if (is_box) return BoxStock{{sizes[0], sizes[1], sizes[2]}};
    return BarStock{sizes[0], sizes[1]};
}

// A plan is acted on, so it is worth the time that the validator takes.
void check_valid(const Solid& solid) {
    if (const Flaws flaws = flaws_of(solid); !flaws.empty())
        throw Refusal(RefusalKind::invalid_solid, "the solid is not valid: " + flaws.front());
}

Solid read_stock(const std::string& path) {
    try {
        StepFile file = read_step(path);
        if (file.bodies.size() > 1)
            refuse(fmt::format("it has {} solids, and must have one", file.bodies.size()));
        check_valid(file.bodies.front().solid);
        return std::move(file.bodies.front().solid);
    } catch (const Refusal& refusal) {
        const char* hint = refusal.kind() == RefusalKind::unreadable
                               ? "; sizes are given as box:120x80x50 or bar:40x100"
                               : "";
        throw Refusal(refusal.kind(), fmt::format("the stock '{}': {}{}", path, refusal.what(), hint));
    }
}

PlanOptions options_of(const Settings& settings) {
    PlanOptions options;
    if (!settings.allowance.empty()) options.stock = StockAllowance{text::parse_length(settings.allowance)};
    if (!settings.stock.empty()) {
        const std::optional<StockChoice> sized = sized_stock(settings.stock);
        options.stock = sized ? *sized : read_stock(settings.stock);
    }
    for (const Machine machine : machines)
        if (name_of(machine) == settings.machine) options.machine = machine;
    if (!settings.tools.empty()) options.tools = read_tools(settings.tools);
    for (const std::string& list : settings.order)
        for (std::string& id : pieces_of(list, ", \t\r\n"))
            if (!id.empty()) options.order.push_back(std::move(id));
    return options;
}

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

void answer(Report& report) {
    const PlanOptions options = options_of(report.settings());
    const std::string page = report_path_for(report);
    const StepFile file = read_input(report);
    if (!options.order.empty() && file.bodies.size() > 1)
        refuse(fmt::format("each of the file's {} solids has its own ids, so one order cannot serve them",
                           file.bodies.size()));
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

std::string fault_in_settings(const Settings& settings) {
    if (!settings.stock.empty() && !settings.allowance.empty())
        return "--allowance makes a stock of its own, so it excludes --stock";
    if (settings.csv && (settings.timings || settings.reasons))
        return "--csv excludes --timings and --reasons";
    try {
        sized_stock(settings.stock);
        if (!settings.allowance.empty() && text::parse_length(settings.allowance) < 0)
            return "the allowance must not be negative";
    } catch (const Refusal& refusal) {
        return refusal.what();
    }
    return "";
}

}  // namespace

Command plan_command() {
    std::vector<std::string> machine_names;
    machine_names.reserve(machines.size());
    for (const Machine machine : machines) machine_names.emplace_back(name_of(machine));
    return {
        .name = "plan",
        .summary = "Plan setups, operations and tools, and check that they make the part",
        .examples = {"plan part.step --report plan.html",
                     "plan part.step --allowance 2 --tools shop.toml --stages stages/",
                     "plan part.step --stock casting.step --machine mill", "plan --csv parts/ > plans.csv"},
        .options = {{"--stock", "box:LxWxH, bar:DxL, or a STEP file (default: the tightest box or bar)",
                     &Settings::stock, "STOCK"},
                    {"--allowance", "Add this to every side of the default stock", &Settings::allowance,
                     "MM"},
                    {"--machine", "The default is mill for a box, and mill-turn for a bar",
                     &Settings::machine, "NAME", machine_names},
                    {"--tools", "A tool list in TOML, with rates and limits", &Settings::tools, "FILE"},
                    {"--order", "Cut these features in this order, or say why that cannot be",
                     &Settings::order, "ID,ID,..."},
                    {"--stages", "Write the stock, each removal and each shape as STEP", &Settings::stages,
                     "DIR"},
                    {"--report", "Write a page to look at: NAME.html, or a folder for several files",
                     &Settings::report, "OUT"},
                    {"--reasons", "Say why operations wait for others", &Settings::reasons},
                    {.name = "--csv",
                     .help = "Print one table of all operations, for a spreadsheet",
                     .setting = &Settings::csv,
                     .excludes_json = true}},
        .answer = answer,
        .fault_in = fault_in_settings,
        .csv_heading = plan_csv_heading,
        .leaflets = {{"--print-tools", "Print the standard tool list, to start your own from",
                      standard_tools_text()}}};
}

}  // namespace unmill::cli
