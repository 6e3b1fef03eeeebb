#include <charconv>

#include "brep/io/write_file.h"
#include "brep/mesh/formats.h"
#include "brep/step/writer.h"
#include "cli/commands/commands.h"
#include "cli/commands/shared/output_file.h"
#include "cli/commands/shared/solids.h"
#include "cli/output/escape.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

struct Format {
    std::string_view ending;
    /// None for STEP, which takes the solids themselves.
    std::string (*of_meshes)(const std::vector<Body>&, const std::vector<Mesh>&) = nullptr;
};

std::optional<Format> format_of(const std::string& path) {
    for (const Format& format : {Format{".step"}, {".stp"}, {".stl", to_stl}, {".glb", to_glb}})
        if (ending_of(path) == format.ending) return format;
    return std::nullopt;
}

std::string fault_in_output(const std::string& path) {
    return format_of(path) ? ""
                           : "expected a name that ends in .step, .stp, .stl or .glb, not '" + path + "'";
}

std::optional<double> length_in(const std::string& word) {
    double length = 0;
    const char* end = word.data() + word.size();
    if (std::from_chars(word.data(), end, length).ptr != end || !std::isfinite(length) ||
        length < Tolerance::finest)
        return std::nullopt;
    return length;
}

std::string fault_in_tolerance(const std::string& word) {
    return length_in(word)
               ? ""
               : fmt::format("expected a length of at least {:f} mm, not '{}'", Tolerance::finest, word);
}

void answer_export(Report& report) {
    const Settings& settings = report.settings();
    const Format format = format_of(settings.output).value();
    check_spares(settings, report.path());
    const StepFile file = read_input(report);

    std::vector<Mesh> meshes(file.bodies.size());
    std::vector<double> chords(file.bodies.size());
    if (format.of_meshes != nullptr)
        for_each_body(file, [&](std::size_t i) {
            const std::optional<double> given = length_in(settings.tolerance);
            chords[i] = given ? *given : default_chord(file.bodies[i].solid);
            meshes[i] = mesh_of(file.bodies[i].solid, chords[i]);
        });
    report.end_work();
    write_file(settings.output,
               format.of_meshes != nullptr ? format.of_meshes(file.bodies, meshes) : to_step(file.bodies));

    if (settings.json) report.json().field("output", settings.output);
    write_bodies(report, file, [&](std::size_t i) {
        const std::size_t count = meshes[i].triangles.size();
        if (format.of_meshes == nullptr) {
            if (!settings.json) report.line("  Written to {}", printable(settings.output));
        } else if (settings.json) {
            report.json().field("triangles", count);
            report.json().field("tolerance", chords[i]);
        } else {
            report.line("  Written to {}: {} within {:.3g} mm", printable(settings.output),
                        counted(count, "triangle"), chords[i]);
        }
    });
}

}  // namespace

Command export_command() {
    Option output = output_option("The file to write: .step, .stp, .stl or .glb");
    output.fault_in = fault_in_output;
    return {
        .name = "export",
        .summary = "Write the solids as STEP, STL or glTF",
        .examples = {"export part.step -o part.glb", "export part.step -o part.stl --tolerance 0.005"},
        .options = {output,
                    {.name = "--tolerance",
                     .help = "How far a mesh may stray from the faces (default: 1/5000 of each solid's size)",
                     .setting = &Settings::tolerance,
                     .value_name = "MM",
                     .fault_in = fault_in_tolerance}},
        .takes_many_files = false,
        .answer = answer_export};
}

}  // namespace unmill::cli
