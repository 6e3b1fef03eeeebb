#include "brep/cells/boolean.h"

#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/step/writer.h"
#include "cli/commands/commands.h"
#include "cli/commands/shared/models.h"
#include "cli/commands/shared/output_file.h"
#include "cli/output/escape.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

/// In the order of BooleanKind.
constexpr std::array kind_names{"fuse", "cut", "common"};

/// Each placement of each body.
std::vector<Solid> placed_solids(const StepFile& file) {
    std::vector<Solid> solids;
    for (const Body& body : file.bodies)
        for (const Transform& placement : body.placements)
            solids.push_back(transformed(body.solid, placement));
    return solids;
}

void describe(Report& report, const Solid& result) {
    const Settings& settings = report.settings();
    const Mass mass = mass_of(result);
    std::size_t voids = 0;
    for (const ShellId shell : result.shells()) voids += result[shell].is_void ? 1 : 0;
    const std::size_t pieces = result.all<Shell>().size() - voids, faces = result.all<Face>().size();
    if (settings.json) {
        JsonWriter& json = report.json();
        json.field("operation", settings.operation);
        json.field("with", settings.second_file);
        json.field("output", settings.output);
        json.field("volume", mass.volume);
        json.field("area", mass.area);
        json.field("solid_count", pieces);
        json.field("void_count", voids);
        json.field("face_count", faces);
        return;
    }
    report.line("{} {} {}", settings.operation, printable(report.path()), printable(settings.second_file));
    report.line("  Solids  {}", pieces);
    if (voids > 0) report.line("  Voids   {}", voids);
    report.line("  Faces   {}", faces);
    report.line("  Volume  {} mm³", amount(mass.volume));
    report.line("  Area    {} mm²", amount(mass.area));
    report.line("  Written to {}", printable(settings.output));
}

void answer_boolean(Report& report) {
    const Settings& settings = report.settings();
    check_spares(settings, report.path());
    check_spares(settings, settings.second_file);
    std::vector<Solid> first = placed_solids(read_solids(report.path()));
    std::vector<Solid> second = placed_solids(read_second(settings.second_file, read_solids));
    report.end_reading();

    const auto kind =
        static_cast<BooleanKind>(std::ranges::find(kind_names, settings.operation) - kind_names.begin());
    const Solid result = boolean(kind, std::move(first), std::move(second)).solid;
    report.end_work();
    if (result.all<Face>().size() == 0)
        throw Refusal(RefusalKind::no_solid, "the result is empty, so nothing was written");
    write_step(settings.output, result, settings.operation);
    describe(report, result);
}

}  // namespace

Command boolean_command() {
    const Option output = step_output_option();
    return {.name = "boolean",
            .summary = "Fuse, cut or intersect the solids of two files",
            .examples = {"boolean cut block.step tool.step -o part.step"},
            .options = {{.name = "OPERATION",
                         .help = "What to keep: either, the first alone, or both",
                         .setting = &Settings::operation,
                         .choices = {kind_names.begin(), kind_names.end()},
                         .required = true,
                         .precedes_file = true},
                        {.name = "OTHER",
                         .help = "The second STEP file",
                         .setting = &Settings::second_file,
                         .required = true},
                        output},
            .takes_many_files = false,
            .answer = answer_boolean};
}

}  // namespace unmill::cli
