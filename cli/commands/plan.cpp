#include "views/manufacturing/plan.h"

#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/topology/validate.h"
#include "cli/commands/commands.h"
#include "cli/commands/solids.h"
#include "cli/output/callouts.h"
#include "cli/output/features.h"
#include "cli/output/geometry.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

struct PlannedPart {
    Recognition recognition;
    Plan plan;
    double volume = 0;
};

PlannedPart plan_part(const Solid& solid) {
    // A plan is acted on, so it is worth the time that the validator takes.
    if (const Flaws flaws = flaws_of(solid); !flaws.empty())
        throw Refusal(RefusalKind::invalid_solid, "the solid is not valid: " + flaws.front());
    Recognition recognition = recognize(solid);
    Plan plan = plan_of(solid, recognition);
    return {std::move(recognition), std::move(plan), mass_of(solid).volume};
}

void write_json(JsonWriter& json, const Body& body, const PlannedPart& part) {
    json.field("volume", part.volume);
    write_recognition(json, body.solid, part.recognition);
    json.field("setups", part.plan.setups);
    json.objects("operations", part.plan.operations, [&](const Operation& operation) {
        json.field("kind", name_of(operation.kind));
        write_feature_ids(json, "features", part.recognition, operation.features);
        json.field("setup", operation.setup);
        json.key("direction");
        operation.direction ? write_vector(json, *operation.direction) : json.null();
        json.field("undercut", operation.undercut);
        json.field("removed_volume", operation.removed_volume);
        if (operation.far_end) json.field("far_end", true);
        if (operation.free_end) write_vector(json.key("free_end"), *operation.free_end);
    });
}

std::string setup_title(const Operation& operation) {
    if (operation.direction)
        return fmt::format("Setup {}: tool pointing {}", operation.setup,
                           direction_text(*operation.direction));
    if (operation.free_end)
        return fmt::format("Setup {}: lathe, {} end out", operation.setup,
                           direction_text(*operation.free_end));
    return "Left over, with no tool or direction found";
}

std::string size_of_cut(const Operation& operation, const Solid& solid, const Recognition& recognition) {
    if (operation.far_end) return "far end of " + callout_of(recognition, operation.features);
    if (operation.kind != OperationKind::residual) return callout_of(recognition, operation.features);
    const std::size_t unexplained = numbers_of(solid, recognition.unexplained).size();
    return unexplained > 0 ? counted(unexplained, "unexplained face") : "";
}

void write_text(Report& report, const Body& body, const PlannedPart& part) {
    const Stock& stock = part.recognition.stock;
    report.line("  Stock: {}, of which {}% is cut away", callout_of(stock),
                decimal(100 * (1 - part.volume / stock.volume), 0));
    if (part.plan.operations.empty()) return report.line("  The part is its stock: there is nothing to cut");

    TextTable table({{"Op", true}, {"Kind"}, {"Features"}, {"mm³", true}, {"Size"}});
    std::string title;
    int number = 0;
    for (const Operation& operation : part.plan.operations) {
        if (const std::string next = setup_title(operation); next != title) table.add_title(title = next);
        table.add_row({std::to_string(++number), std::string(name_of(operation.kind)),
                       ids_text(part.recognition, operation.features), amount(operation.removed_volume),
                       size_of_cut(operation, body.solid, part.recognition)});
    }
    report.print(table.text());
}

void answer(Report& report) {
    const StepFile file = read_input(report);
    write_solids(report, file, work_on_solids(report, file, plan_part), write_json, write_text);
}

}  // namespace

Command plan_command() {
    return {.name = "plan",
            .summary = "Order the features into operations, in as few setups as can be found",
            .examples = {"plan part.step", "plan --json -j 4 parts/ > plans.jsonl"},
            .answer = answer};
}

}  // namespace unmill::cli
