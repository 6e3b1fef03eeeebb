#pragma once

#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace unmill::cli {

class Report;

/// The values of several options, each with its option's name, in the order of the command line.
using Sequence = std::vector<std::pair<std::string, std::string>>;

/// What the options say.
struct Settings {
    bool json = false;
    bool timings = false;
    int threads = 0;        ///< At most this many; zero for one on each core.
    double time_limit = 0;  ///< Seconds for each input; zero for no limit.
    std::string resume;
    bool dot = false;
    std::string region;
    std::string taxonomy;
    std::string output;
    std::string operation;
    std::string second_file;
    std::string tolerance;
    std::vector<std::string> features, kept;
    std::string faces, fillets_under, chamfers_under, holes_under, solid, volumes;
    std::string stock, allowance, machine, tools, stages, report, effort;
    std::vector<std::string> order;
    bool reasons = false, csv = false, no_plan = false, same_pose = false;
    Sequence edits;
    std::string view, as_class;
    bool partial = false;
    std::vector<std::string> libraries;
    std::string template_file, transforms, nature;
    std::vector<std::string> filters;
    std::string measure;
    bool by_features = false;
};

/// An option of one command: a flag if it sets a bool, and otherwise one that takes a value. One that sets
/// a vector may be repeated.
struct Option {
    std::string name, help;
    std::variant<bool Settings::*, std::string Settings::*, std::vector<std::string> Settings::*,
                 Sequence Settings::*>
        setting;
    std::string value_name = {};
    std::vector<std::string> choices = {};  ///< The values allowed, where they are few.
    bool required = false;
    bool excludes_json = false;
    bool precedes_file = false;  ///< For one that is named in capitals, and so is known by its place.
    /// What is wrong with a value; empty where nothing is.
    std::string (*fault_in)(const std::string& value) = nullptr;
};

/// A flag that prints some text and does nothing else, as `--help` does.
struct Leaflet {
    std::string name, help;
    std::string_view text;
};

struct Command {
    std::string name, summary;
    std::vector<std::string> examples;  ///< Command lines, without the program's name.
    std::vector<Option> options = {};
    bool takes_many_files = true;
    /// Fills in the report for one file, or throws. Many calls run at once.
    void (*answer)(Report& report) = nullptr;
    /// What is wrong with the options as a whole; empty where nothing is.
    std::string (*fault_in)(const Settings& settings) = nullptr;
    /// With `--csv`: what comes once, before all answers.
    std::string (*csv_heading)() = nullptr;
    std::vector<Leaflet> leaflets = {};
    bool takes_only_models = false;
};

/// One run of a command.
struct Request {
    const Command* command = nullptr;
    std::vector<std::string> paths;
    Settings settings;
};

}  // namespace unmill::cli
