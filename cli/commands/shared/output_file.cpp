#include "cli/commands/shared/output_file.h"

#include <cctype>
#include <filesystem>

#include "brep/refusal.h"
#include "cli/commands/shared/models.h"
#include "views/design/objects/needed_files.h"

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

std::string input_at(const std::string& output, const std::vector<std::string>& inputs) {
    std::error_code missing;
    if (!std::filesystem::exists(output, missing)) return "";
    for (const std::string& input : inputs) {
        if (std::filesystem::equivalent(output, input, missing)) return input;
        if (!is_model(input)) continue;
        for (const std::filesystem::path& needed : design::files_needed_by(input))
            if (std::filesystem::equivalent(output, needed, missing)) return needed;
    }
    return "";
}

void check_spares(const Settings& settings, const std::string& input) {
    const std::string found = input_at(settings.output, {input});
    if (found.empty()) return;
    throw Refusal(RefusalKind::bad_request,
                  fmt::format("the output '{}' is {}; give it another name", settings.output,
                              found == input ? "the input itself" : "a file that the model needs"));
}

}  // namespace unmill::cli
