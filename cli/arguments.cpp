#include "cli/arguments.h"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <charconv>

namespace unmill::cli {
namespace {

constexpr const char* description =
    "unmill finds the machining features of the solids in STEP files, and plans how to cut them.\n";

constexpr const char* closing_help =
    "\nRun 'unmill COMMAND --help' for a command's options. Lengths are millimetres and angles degrees.\n"
    "Exit status: 0 done, 1 an input was refused, 2 wrong usage.";

/// CLI11 would split a file named "[a,b]" in two, and heeds "--" only before the first file. A leading null,
/// which no real argument holds, makes it take a word as it is; `unshielded` takes that off again.
std::vector<std::string> shielded(const std::vector<std::string>& words) {
    std::vector<std::string> result;
    bool only_files = false;
    for (const std::string& word : words) {
        if (word == "--" && !only_files) {
            only_files = true;
        } else {
            result.push_back(only_files || word.starts_with('[') ? '\0' + word : word);
        }
    }
    return result;
}

std::string unshielded(std::string word) {
    std::erase(word, '\0');
    return word;
}

std::string examples_text(const std::vector<std::string>& examples) {
    std::string text = "Examples:";
    for (const std::string& example : examples) text += "\n  unmill " + example;
    return text;
}

std::string fault_in_count(const std::string& word) {
    int count = 0;
    const char* end = word.data() + word.size();
    const bool is_count = std::from_chars(word.data(), end, count).ptr == end && count > 0;
    return is_count ? "" : "expected a whole number above zero, not '" + word + "'";
}

std::string fault_in_seconds(const std::string& word) {
    constexpr double shortest = 0.001, longest = 1e8;
    double seconds = 0;
    const char* end = word.data() + word.size();
    const bool is_time = std::from_chars(word.data(), end, seconds).ptr == end && seconds >= shortest;
    return is_time && seconds <= longest ? "" : "expected seconds, from 0.001 to 1e8, not '" + word + "'";
}

void add_resume(CLI::App& parser, const Command& command, Settings& settings) {
    const auto take = [&](const std::string& path) {
        if (path.empty()) throw CLI::ValidationError("--resume", "expected the name of a file");
        settings.resume = unshielded(path);
        settings.json = true;
    };
    CLI::Option* resume = parser.add_option_function<std::string>(
        "--resume", take, "Add the JSON lines to this file, and skip the inputs that it has");
    resume->type_name("RESULTS");
    for (const Option& option : command.options)
        if (option.excludes_json) resume->excludes(option.name);
}

void add_option(CLI::App& parser, const Option& option, Settings& settings) {
    CLI::Option* added = nullptr;
    if (const auto* flag = std::get_if<bool Settings::*>(&option.setting)) {
        added = parser.add_flag(option.name, settings.**flag, option.help);
    } else if (const auto* list = std::get_if<std::vector<std::string> Settings::*>(&option.setting)) {
        added = parser.add_option(option.name, settings.**list, option.help)->transform(unshielded);
        added->type_name(option.value_name)->allow_extra_args(false);
    } else if (const auto* sequence = std::get_if<Sequence Settings::*>(&option.setting)) {
        // It takes all the words up to the next option, and the model may be among those.
        const auto take = [&parser, &all = settings.**sequence, name = option.name,
                           takes_model =
                               option.value_name == "MODEL"](const std::vector<std::string>& words) {
            for (const std::string& word : words) {
                const bool is_own = takes_model && &word == &words.front();
                if (!is_own && word.ends_with(".toml") && word.find('=') == std::string::npos) {
                    parser.get_option("FILE")->add_result(word);
                } else {
                    all.emplace_back(name, unshielded(word));
                }
            }
        };
        added = parser.add_option_function<std::vector<std::string>>(option.name, take, option.help);
        added->type_name(option.value_name)->trigger_on_parse();
    } else {
        std::string& value = settings.*std::get<std::string Settings::*>(option.setting);
        added = parser.add_option(option.name, value, option.help)->transform(unshielded);
        added->type_name(option.value_name);
    }
    added->required(option.required);
    if (!option.choices.empty()) added->check(CLI::IsMember(option.choices));
    if (option.fault_in != nullptr) added->check(option.fault_in);
    if (option.excludes_json) added->excludes("--json");
}

void add_command(CLI::App& program, const Command& command, Request& request) {
    CLI::App& parser = *program.add_subcommand(command.name, command.summary);
    parser.group("Commands")->footer(examples_text(command.examples));
    parser.callback([&] { request.command = &command; });

    Settings& settings = request.settings;
    for (const Option& option : command.options)
        if (option.precedes_file) add_option(parser, option, settings);
    CLI::Option* files = nullptr;
    if (command.takes_many_files) {
        files = parser.add_option("FILE", request.paths,
                                  command.takes_only_models
                                      ? "Feature models, or folders of them"
                                      : "STEP files, plain or gzipped, folders of them, or feature models");
    } else {
        const auto take = [&](const std::string& path) { request.paths = {path}; };
        files = parser.add_option_function<std::string>(
            "FILE", take,
            command.takes_only_models ? "A feature model, in TOML"
                                      : "A STEP file, plain or gzipped, or a feature model");
    }
    files->required()->transform(unshielded)->type_name("");

    parser.add_flag("--json", settings.json, "Print one line of JSON for each file");
    for (const Option& option : command.options)
        if (!option.precedes_file) add_option(parser, option, settings);
    for (const Leaflet& leaflet : command.leaflets) {
        const std::string_view text = leaflet.text.substr(0, leaflet.text.find_last_not_of('\n') + 1);
        parser.add_flag_callback(
            leaflet.name, [text] { throw CLI::CallForVersion(std::string(text), 0); }, leaflet.help);
    }
    parser.add_option("-j,--threads", settings.threads, "Use N threads (default: one for each core)")
        ->type_name("N")
        ->check(fault_in_count);
    parser.add_flag("--timings", settings.timings, "Add the time spent reading, working and writing");
    parser.add_option("--time-limit", settings.time_limit, "Stop work on a file after this long, and go on")
        ->type_name("SECONDS")
        ->check(fault_in_seconds);
    if (command.takes_many_files) add_resume(parser, command, settings);
}

void describe(CLI::App& program, std::span<const Command> commands, Request& request) {
    program.set_help_flag("-h,--help", "Print this help");
    program.set_version_flag("--version", "unmill " UNMILL_VERSION, "Print the version");
    program.require_subcommand(0, 1);
    program.get_formatter()->column_width(24);
    program.get_formatter()->label("SUBCOMMAND", "COMMAND");
    program.get_formatter()->label("Positionals", "Arguments");
    std::vector<std::string> examples;
    for (const Command& command : commands) {
        add_command(program, command, request);
        examples.push_back(command.examples.front());
    }
    program.footer(examples_text(examples) + "\n" + closing_help);
}

ExitStatus wrong_usage(const CLI::App& program, const std::string& fault, const Console& console) {
    const auto chosen = program.get_subcommands();
    const std::string command = chosen.empty() ? "" : chosen.front()->get_name() + " ";
    console.complain(fault);
    write_to(console.err, "Run 'unmill " + command + "--help' for usage.\n");
    return ExitStatus::usage;
}

}  // namespace

std::variant<Request, ExitStatus> parse_arguments(const std::vector<std::string>& words,
                                                  std::span<const Command> commands, const Console& console) {
    Request request;
    CLI::App program(description, "unmill");
    describe(program, commands, request);
    if (!words.empty() && !words[0].starts_with('-') &&
        std::ranges::find(commands, words[0], &Command::name) == commands.end())
        return wrong_usage(program, "there is no command '" + words[0] + "'", console);

    const auto print = [&](const std::string& text) {
        return console.answer(text) ? ExitStatus::done : ExitStatus::refused;
    };
    try {
        const std::vector<std::string> safe = shielded(words);
        program.parse(std::vector(safe.rbegin(), safe.rend()));  // It takes them from the back.
    } catch (const CLI::CallForHelp&) {
        return print(program.help());
    } catch (const CLI::CallForVersion& version) {
        return print(std::string(version.what()) + "\n");
    } catch (const CLI::ParseError& error) {
        return wrong_usage(program, error.what(), console);
    }
    if (request.command != nullptr && request.command->fault_in != nullptr)
        if (const std::string fault = request.command->fault_in(request.settings); !fault.empty())
            return wrong_usage(program, fault, console);
    if (request.command != nullptr) return request;
    write_to(console.err, program.help());
    return ExitStatus::usage;
}

}  // namespace unmill::cli
