// The commands `tree` and `restructure`.

#include "cli/commands/hierarchies.h"

#include <algorithm>
#include <set>
#include <sstream>

#include "cli/commands/commands.h"
#include "cli/commands/shared/models.h"
#include "cli/commands/shared/output_file.h"
#include "cli/output/escape.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

using design::Hierarchy;
using design::Model;
using design::Renamings;

void write_feature(JsonWriter& json, const Hierarchy& hierarchy, const std::string& id,
                   const std::vector<std::string>& instances) {
    const Hierarchy::Feature& feature = hierarchy.features.at(id);
    json.field("id", id);
    if (!feature.class_name.empty()) json.field("class", feature.class_name);
    json.field("operation", feature.operation.empty() ? "object" : feature.operation);
    json.values("children", feature.children);
    json.values("instances", instances);
    if (!feature.formerly.empty()) json.field("formerly", feature.formerly);
}

void write_instance(JsonWriter& json, const Hierarchy& hierarchy, const std::string& id,
                    const std::string& parent) {
    const Hierarchy::Instance& instance = hierarchy.instances.at(id);
    json.field("id", id);
    json.field("feature", instance.feature);
    json.field("parent", parent);
    json.values("origin", instance.origin);
    json.values("x_axis", instance.axes[0]);
    json.values("y_axis", instance.axes[1]);
    json.values("z_axis", instance.axes[2]);
}

/// A feature that several others share is spelt out only once.
void print_under(Report& report, const Hierarchy& hierarchy, const std::string& id, std::size_t depth,
                 std::set<std::string>& printed) {
    std::vector<std::pair<std::string, std::size_t>> counts;
    for (const std::string& child : child_instances(hierarchy, id)) {
        const std::string& feature = hierarchy.instances.at(child).feature;
        if (counts.empty() || counts.back().first != feature) counts.emplace_back(feature, 0);
        ++counts.back().second;
    }
    for (const auto& [each, count] : counts) {
        const Hierarchy::Feature& feature = hierarchy.features.at(each);
        report.line("{:{}}{} ({}){}{}", "", 2 * depth, printable(each), printable(feature.class_name),
                    count > 1 ? ", " + counted(count, "instance") : "",
                    feature.formerly.empty() ? "" : ", formerly " + printable(feature.formerly));
        if (printed.insert(each).second) print_under(report, hierarchy, each, depth + 1, printed);
    }
}

void answer_about(Report& report, const Hierarchy& hierarchy, const std::string& id) {
    const bool is_instance = hierarchy.instances.contains(id);
    const auto words = [](const std::vector<std::string>& ids) {
        return ids.empty() ? "none" : printable(listed(ids));
    };
    if (report.settings().json) {
        is_instance ? write_instance(report.json(), hierarchy, id, parent_feature(hierarchy, id))
                    : write_feature(report.json(), hierarchy, id, feature_instances(hierarchy, id));
    } else if (is_instance) {
        report.line("  {} is an instance of {}, in {}", printable(id),
                    printable(instanced_feature(hierarchy, id)), printable(parent_feature(hierarchy, id)));
    } else {
        report.line("  {} is a feature\n    its instances: {}\n    its children: {}", printable(id),
                    words(feature_instances(hierarchy, id)), words(child_instances(hierarchy, id)));
    }
}

void answer_tree(Report& report) {
    const Hierarchy hierarchy = hierarchy_of(Model::read(report.path()));
    const std::vector<std::string>& ids = report.settings().features;
    report.end_work();
    const auto about = [&](const std::string& id) { answer_about(report, hierarchy, id); };
    if (report.settings().json)
        return ids.empty() ? write_hierarchy(report.json(), hierarchy)
                           : report.json().objects("found", ids, about);
    report.line("{}", printable(report.path()));
    std::set<std::string> printed;
    ids.empty() ? print_under(report, hierarchy, std::string(Hierarchy::root), 1, printed)
                : void(std::ranges::for_each(ids, about));
}

std::vector<std::string> split_at_commas(const std::string& list) {
    std::vector<std::string> words;
    std::istringstream stream(list);
    for (std::string word; std::getline(stream >> std::ws, word, ',');) words.push_back(word);
    return words;
}

struct Step {
    std::string_view name, form, help;
    Renamings (*take)(Model& model, const std::string& left, const std::string& right);

    bool has_two_sides() const { return form.find('=') != std::string_view::npos; }
};

using Text = const std::string&;

constexpr std::array<Step, 6> steps{{
    {"--group", "NAME=ID,ID...", "Make these features a compound class",
     [](Model& model, Text name, Text ids) { return group(model, name, split_at_commas(ids)); }},
    {"--reduce", "ID", "Take one level away: its members or operands move up",
     [](Model& model, Text id, Text) { return reduce(model, id); }},
    {"--eliminate", "ID", "Make it one object, without what it is composed of",
     [](Model& model, Text id, Text) { return eliminate(model, id); }},
    {"--copy", "ID=NAME", "Give it a copy of its class, in the model's own file",
     [](Model& model, Text id, Text name) { return copy_class(model, id, name); }},
    {"--replace", "ID=MODEL", "Put another model in its place",
     [](Model& model, Text id, Text path) { return replace(model, id, Model::read(path)); }},
    {"--combine", "MODEL", "Add all that is in another model",
     [](Model& model, Text path, Text) { return combine(model, Model::read(path)); }},
}};

const Step& step_named(const std::string& name) { return *std::ranges::find(steps, name, &Step::name); }

std::pair<std::string, std::string> sides_of(const Step& step, const std::string& word) {
    const std::size_t equals = step.has_two_sides() ? word.find('=') : std::string::npos;
    return {word.substr(0, equals), equals == std::string::npos ? "" : word.substr(equals + 1)};
}

std::string fault_in_restructure(const Settings& settings) {
    if (settings.edits.empty()) return "give a step, such as --reduce flange";
    if (!is_model(settings.output)) return "--output: the name must end in .toml";
    for (const auto& [name, word] : settings.edits) {
        const Step& step = step_named(name);
        const auto [left, right] = sides_of(step, word);
        if (left.empty() || (step.has_two_sides() && right.empty()))
            return fmt::format("{}: expected {}, not '{}'", name, step.form, word);
    }
    return "";
}

void answer_restructure(Report& report) {
    const Settings& settings = report.settings();
    check_spares(settings, report.path());
    Model model = Model::read(report.path());
    report.end_reading();
    Renamings renamings;
    std::vector<design::Adjustment> adjustments = model.outcome().adjustments;
    for (const auto& [name, word] : settings.edits) {
        const Step& step = step_named(name);
        const auto [left, right] = sides_of(step, word);
        if (step.form.ends_with("MODEL")) check_spares(settings, right.empty() ? left : right);
        std::ranges::move(step.take(model, left, right), std::back_inserter(renamings));
        std::ranges::copy(model.outcome().adjustments, std::back_inserter(adjustments));
    }
    report.end_work();
    design::Outcome outcome = model.outcome();
    outcome.adjustments = std::move(adjustments);
    write_model(report, model, outcome);
    if (!model.is_valid()) return;
    model.save(settings.output);
    if (!settings.json) {
        for (const auto& [before, after] : renamings)
            report.line("  Renamed {} to {}, since that id was taken", printable(before), printable(after));
        return report.line("  Written to {}", printable(settings.output));
    }
    report.json().objects("renamings", renamings, [&](const design::Renaming& renaming) {
        report.json().field("before", renaming.before);
        report.json().field("after", renaming.after);
    });
    report.json().field("output", settings.output);
}

}  // namespace

void write_hierarchy(JsonWriter& json, const Hierarchy& hierarchy) {
    std::map<std::string, std::vector<std::string>> instances;
    std::vector<std::pair<std::string, std::string>> parents;
    for (const auto& [id, feature] : hierarchy.features) {
        for (const std::string& child : feature.children) {
            instances[hierarchy.instances.at(child).feature].push_back(child);
            parents.emplace_back(child, id);
        }
    }
    json.field("root", Hierarchy::root);
    json.objects("features", hierarchy.features, [&](const auto& entry) {
        write_feature(json, hierarchy, entry.first, instances[entry.first]);
    });
    json.objects("instances", parents,
                 [&](const auto& entry) { write_instance(json, hierarchy, entry.first, entry.second); });
}

Command tree_command() {
    return {.name = "tree",
            .summary = "Show a feature model as a hierarchy of features and their instances",
            .examples = {"tree examples/bearing.toml", "tree examples/bearing.toml --id flange:bolt_hole:3"},
            .options = {{.name = "--id",
                         .help = "Tell only about this feature or instance",
                         .setting = &Settings::features,
                         .value_name = "ID"}},
            .takes_many_files = false,
            .answer = answer_tree,
            .takes_only_models = true};
}

Command restructure_command() {
    std::vector<Option> options;
    options.reserve(steps.size() + 1);
    for (const Step& step : steps)
        options.push_back({.name = std::string(step.name),
                           .help = std::string(step.help),
                           .setting = &Settings::edits,
                           .value_name = std::string(step.form)});
    options.push_back(output_option("The model to write"));
    return {.name = "restructure",
            .summary = "Group, reduce, replace or combine the features of a model",
            .examples = {"restructure examples/bearing.toml --reduce flange -o flat.toml",
                         "restructure part.toml --group drained=channel,drain -o grouped.toml"},
            .options = options,
            .takes_many_files = false,
            .answer = answer_restructure,
            .fault_in = fault_in_restructure,
            .takes_only_models = true};
}

}  // namespace unmill::cli
