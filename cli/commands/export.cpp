#include "brep/io/write_file.h"
#include "brep/step/writer.h"
#include "cli/commands/commands.h"
#include "cli/commands/output_file.h"
#include "cli/commands/solids.h"
#include "cli/output/escape.h"

namespace unmill::cli {
namespace {

std::string fault_in_output(const std::string& path) {
    const std::string ending = ending_of(path);
    return ending == ".step" || ending == ".stp" ? "" : "the name must end in .step or .stp";
}

void answer(Report& report) {
    const std::string& output = report.settings().output;
    check_spares(report.settings(), report.path());
    const StepFile file = read_input(report);
    write_file(output, to_step(file.bodies));
    if (report.settings().json) report.json().field("output", output);
    write_bodies(report, file, [&](std::size_t /*body*/) {
        if (!report.settings().json) report.line("  Written to {}", printable(output));
    });
}

}  // namespace

Command export_command() {
    Option output = output_option("The file to write");
    output.fault_in = fault_in_output;
    return {.name = "export",
            .summary = "Write the solids again",
            .examples = {"export part.step -o clean.step"},
            .options = {output},
            .takes_many_files = false,
            .answer = answer};
}

}  // namespace unmill::cli
