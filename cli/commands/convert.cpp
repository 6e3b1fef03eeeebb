#include "views/conversion/convert.h"

#include "brep/io/write_file.h"
#include "cli/commands/commands.h"
#include "cli/commands/shared/models.h"
#include "cli/commands/shared/output_file.h"
#include "cli/commands/shared/solids.h"
#include "cli/output/conversions.h"
#include "cli/output/escape.h"
#include "cli/output/text.h"
#include "views/conversion/comparison.h"

namespace unmill::cli {
namespace {

using conversion::Conversion;
using conversion::ModelFeature;

void write_conversion_text(Report& report, const Conversion& conversion) {
    TextTable table({{"id"}, {"class"}, {"sizes"}});
    for (const ModelFeature& feature : conversion.features) {
        std::vector<std::string> sizes;
        for (const auto& [name, value] : feature.parameters) sizes.push_back(name + " " + decimal(value));
        if (feature.count > 1) sizes.push_back(counted(feature.count, "instance"));
        table.add_row({feature.id, feature.class_name, listed(sizes)});
    }
    report.print(table.text());
    if (conversion.is_partial) {
        report.line("  Partial: it does not give {}", conversion::faces_in_words(conversion.unexpressed));
    } else {
        report.line("  Rebuilt, and found the same as the part");
    }
    report.line("  Written to {}", printable(report.settings().output));
}

void answer_convert(Report& report) {
    const Settings& settings = report.settings();
    check_spares(settings, report.path());
    StepFile file = read_solids(report.path());
    const Body& body = chosen_body(file, settings);
    report.end_reading();
    const conversion::Options options{.reading = settings.view == "manufacturing"
                                                     ? conversion::Reading::manufacturing
                                                     : conversion::Reading::design,
                                      .allows_partial = settings.partial,
                                      .as_class = settings.as_class,
                                      .title = body.name};
    const Conversion conversion = conversion::convert(body.solid, options);
    report.end_work();
    write_file(settings.output, conversion.text);
    if (!settings.json) {
        report.line("{}: {} in the {} view", printable(report.path()),
                    counted(conversion.features.size(), "feature"), name_of(options.reading));
        for (const std::string& note : file.notes) report.line("  Note: {}", printable(note));
        return write_conversion_text(report, conversion);
    }
    report.json().field("view", name_of(options.reading));
    report.json().values("notes", file.notes);
    report.json().field("output", settings.output);
    write_conversion(report.json(), conversion);
}

}  // namespace

Command convert_command() {
    Option output = output_option("The model to write");
    output.fault_in = [](const std::string& path) -> std::string {
        return is_model(path) ? "" : "the name must end in .toml";
    };
    return {
        .name = "convert",
        .summary = "Write a feature model that has been proved to give the part",
        .examples = {"convert examples/bracket.step -o bracket.toml",
                     "convert part.step --view manufacturing -o machined.toml",
                     "convert clamp.step --as-class clamp -o fixtures.toml"},
        .options =
            {{.name = "--view",
              .help = "As a designer reads it, which is the default, or as the stock and what is cut from it",
              .setting = &Settings::view,
              .value_name = "VIEW",
              .choices = {"design", "manufacturing"}},
             {.name = "--partial",
              .help = "Write what can be expressed, where not all can",
              .setting = &Settings::partial},
             {.name = "--as-class",
              .help = "Write a library, in which the solid is a class of this name",
              .setting = &Settings::as_class,
              .value_name = "NAME"},
             solid_option("Convert this solid of a file that has several, counted from 1"),
             output},
        .takes_many_files = false,
        .answer = answer_convert};
}

}  // namespace unmill::cli
