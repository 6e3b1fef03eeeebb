#include "brep/measure/mass.h"
#include "brep/step/writer.h"
#include "cli/commands/commands.h"
#include "cli/commands/shared/models.h"
#include "cli/commands/shared/output_file.h"
#include "cli/output/escape.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

void answer_build(Report& report) {
    const Settings& settings = report.settings();
    check_spares(settings, report.path());
    const design::Model model = design::Model::read(report.path());
    const design::Product product = model.is_valid() ? model.product() : design::Product();
    report.end_work();
    write_model(report, model, model.outcome());
    if (!model.is_valid()) return;

    write_step(settings.output, *product.solid, std::filesystem::path(report.path()).stem().string());
    const Mass mass = mass_of(*product.solid);
    if (settings.json) {
        report.json().field("output", settings.output);
        report.json().field("volume", mass.volume);
        report.json().field("area", mass.area);
        report.json().field("face_count", product.face_names.size());
    } else {
        report.line("  {}, {} mm³, written to {}", counted(product.face_names.size(), "face"),
                    amount(mass.volume), printable(settings.output));
    }
}

}  // namespace

Command build_command() {
    const Option output = step_output_option();
    return {.name = "build",
            .summary = "Write the part that a feature model makes, as STEP",
            .examples = {"build examples/bracket.toml -o bracket.step"},
            .options = {output},
            .takes_many_files = false,
            .answer = answer_build,
            .takes_only_models = true};
}

}  // namespace unmill::cli
