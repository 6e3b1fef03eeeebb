#include <map>
#include <set>

#include "cli/commands/commands.h"
#include "cli/commands/shared/solids.h"
#include "cli/output/features.h"
#include "cli/output/geometry.h"
#include "cli/output/graphviz.h"
#include "cli/output/text.h"
#include "views/dependencies.h"

namespace unmill::cli {
namespace {

struct ViewedPart {
    std::vector<View> views;
    std::vector<std::pair<std::string, std::string>> dependencies;
    std::vector<std::string> independent;
};

ViewedPart view_part(const Solid& solid) {
    ViewedPart part{views_of(solid, recognize(solid)), {}, {}};
    part.dependencies = dependencies_of(part.views);
    part.independent = independent_regions(part.views);
    return part;
}

void write_view(JsonWriter& json, const Solid& solid, const View& view) {
    json.objects("regions", view.regions, [&](const ViewRegion& region) {
        json.field("id", region.id);
        json.field("type", region.type);
        json.field("nature", name_of(region.nature));
        json.values("faces", numbers_of(solid, region.faces));
        json.key("parent");
        region.parent ? json.value(view.regions[*region.parent].id) : json.null();
        json.values("features", region.features);
    });
    json.objects("features", view.features,
                 [&](const Feature& feature) { write_feature(json, solid, feature); });
}

void write_views_json(JsonWriter& json, const Body& body, const ViewedPart& part) {
    json.object("views", [&] {
        for (const View& view : part.views)
            json.object(view.name, [&] { write_view(json, body.solid, view); });
    });
    json.key("dependencies").array(part.dependencies, [&](const auto& arc) {
        json.array(std::array{&arc.first, &arc.second}, [&](const std::string* id) { json.value(*id); });
    });
    json.values("independent", part.independent);
}

void write_views_text(Report& report, const Body& body, const ViewedPart& part) {
    constexpr std::size_t most_listed = 3;
    const std::set<std::string> independent(part.independent.begin(), part.independent.end());
    std::map<std::string, std::vector<std::string>> partners;
    for (const auto& [a, b] : part.dependencies) {
        partners[a].push_back(b);
        partners[b].push_back(a);
    }

    TextTable table({{"Region"}, {"Nature"}, {"Faces", true}, {"Features"}, {"Shares faces with"}});
    for (const View& view : part.views) {
        table.add_title(fmt::format("The {} view", view.name));
        std::vector<std::string> indents;
        for (const ViewRegion& region : view.regions) {
            indents.push_back(region.parent ? indents[*region.parent] + "  " : "");
            table.add_row({indents.back() + region.id + (independent.contains(region.id) ? " *" : ""),
                           std::string(name_of(region.nature)),
                           std::to_string(numbers_of(body.solid, region.faces).size()),
                           listed(region.features, 1), listed(partners[region.id], most_listed)});
        }
    }
    report.print(table.text());
    if (!independent.empty()) report.line("  * can change independently");
}

void answer_views(Report& report) {
    const StepFile file = read_input(report);
    const std::vector<ViewedPart> parts = work_on_solids(report, file, view_part);
    if (!report.settings().dot) return write_solids(report, file, parts, write_views_json, write_views_text);
    for (std::size_t i = 0; i < parts.size(); ++i)
        report.print(graph_of(title_of(report.path(), file, i), parts[i].views));
}

}  // namespace

Command views_command() {
    return {.name = "views",
            .summary = "Show the design and manufacturing trees, and what ties them",
            .examples = {"views part.step", "views --dot part.step | dot -Tsvg > views.svg"},
            .options = {{.name = "--dot",
                         .help = "Print a Graphviz graph for each solid",
                         .setting = &Settings::dot,
                         .excludes_json = true}},
            .answer = answer_views};
}

}  // namespace unmill::cli
