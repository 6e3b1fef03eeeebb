#include "brep/refusal.h"
#include "cli/commands/commands.h"
#include "cli/commands/shared/solids.h"
#include "cli/output/escape.h"
#include "cli/output/text.h"
#include "views/dependencies.h"

namespace unmill::cli {
namespace {

/// Each solid numbers its own regions, so only some of a file's solids may have the one asked for.
struct Effect {
    std::optional<std::string> region;
    Impact impact;
};

void write_effect_json(JsonWriter& json, const Body& /*body*/, const Effect& effect) {
    json.field("region", effect.region);
    json.values("direct", effect.impact.direct);
    json.values("indirect", effect.impact.indirect);
}

std::string regions_text(const std::vector<std::string>& ids) {
    return ids.empty() ? "nothing" : listed(ids, ids.size());
}

void write_effect_text(Report& report, const Body& /*body*/, const Effect& effect) {
    if (!effect.region) return report.line("  This solid has no such region");
    report.line("  A change to {} affects", printable(*effect.region));
    report.line("    directly    {}", regions_text(effect.impact.direct));
    report.line("    indirectly  {}", regions_text(effect.impact.indirect));
}

void answer_impact(Report& report) {
    const std::string& id = report.settings().region;
    const StepFile file = read_input(report);
    const std::vector<Effect> effects = work_on_solids(report, file, [&](const Solid& solid) {
        const std::vector<View> views = views_of(solid, recognize(solid));
        // A lone solid must have it, and impact_of then says which ids there are.
        return file.bodies.size() == 1 || has_region(views, id) ? Effect{id, impact_of(views, id)} : Effect{};
    });
    if (std::ranges::none_of(effects, [](const Effect& effect) { return effect.region.has_value(); }))
        throw Refusal(RefusalKind::bad_request,
                      fmt::format("no solid has a region '{}'; 'unmill views' lists them", id));
    write_solids(report, file, effects, write_effect_json, write_effect_text);
}

}  // namespace

Command impact_command() {
    return {.name = "impact",
            .summary = "List the regions that a change to one region affects",
            .examples = {"impact part.step --region manufacturing.pocket-1"},
            .options = {{.name = "--region",
                         .help = "The region that changes, as 'unmill views' names it",
                         .setting = &Settings::region,
                         .value_name = "ID",
                         .required = true}},
            .takes_many_files = false,
            .answer = answer_impact};
}

}  // namespace unmill::cli
