#include "cli/commands/shared/output_file.h"

#include <cctype>
#include <filesystem>

#include "brep/refusal.h"

namespace unmill::cli {

Option output_option(std::string help) {
    return {.name = "-o,--output",
            .help = std::move(help),
            .setting = &Settings::output,
            .value_name = "OUT",
            .required = true};
}

Option step_output_option() {
    Option output = output_option("The STEP file to write");
    output.fault_in = fault_in_step_name;
    return output;
}

std::string fault_in_step_name(const std::string& path) {
    const std::string ending = ending_of(path);
    if (ending == ".step" || ending == ".stp") return "";
    return "the name must end in .step or .stp; 'unmill export' writes meshes";
}

std::string ending_of(const std::string& path) {
    std::string ending = std::filesystem::path(path).extension();
    for (char& letter : ending) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return ending;
}

void check_spares(const Settings& settings, const std::string& input) {
    std::error_code missing;
    if (std::filesystem::equivalent(settings.output, input, missing))
        throw Refusal(
            RefusalKind::bad_request,
            fmt::format("the output '{}' is the input itself; give it another name", settings.output));
}

}  // namespace unmill::cli
