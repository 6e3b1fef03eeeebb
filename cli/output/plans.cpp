#include "cli/output/plans.h"

#include <fmt/format.h>

#include "cli/output/callouts.h"
#include "cli/output/csv.h"
#include "cli/output/escape.h"
#include "cli/output/features.h"
#include "cli/output/geometry.h"
#include "cli/output/specifications.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

void write_direction(JsonWriter& json, std::string_view name, const std::optional<Vec3>& direction) {
    json.key(name);
    direction ? write_vector(json, *direction) : json.null();
}

void write_tool(JsonWriter& json, const Tool& tool) {
    json.field("name", tool.name);
    json.field("type", name_of(tool.type));
    json.field("diameter", tool.diameter);
    json.field("reach", tool.reach);
    if (tool.width) json.field("width", tool.width);
    if (tool.corner_radius) json.field("corner_radius", tool.corner_radius);
    if (tool.angle) json.field("angle", tool.angle);
    json.field("rate", tool.rate);
}

void write_remarks(JsonWriter& json, const Plan& plan) {
    json.objects("precedences", plan.precedences, [&](const Precedence& precedence) {
        json.field("kind", name_of(precedence.kind));
        json.field("earlier", precedence.earlier + 1);
        json.field("later", precedence.later + 1);
        json.field("reason", precedence.reason);
    });
    write_feature_ids(json, "in_stock", plan.recognition, plan.in_stock);
    json.objects("unreached", plan.unreached, [&](const Unreached& unreached) {
        json.key("feature");
        unreached.feature ? json.value(plan.recognition.features[*unreached.feature].id) : json.null();
        json.field("cause", unreached.cause);
    });
    json.objects("warnings", plan.warnings, [&](const ShopWarning& warning) {
        json.field("kind", name_of(warning.kind));
        write_feature_ids(json, "features", plan.recognition, warning.features);
        json.field("value", warning.value);
        json.field("limit", warning.limit);
        json.field("message", warning.message);
    });
    if (!plan.other_specifications.empty())
        write_specifications(json, "other_specifications", plan.other_specifications);
}

std::string operations_text(const Solid& solid, const Plan& plan) {
    TextTable table({{"Op", true}, {"Kind"}, {"Features"}, {"Tool"}, {"mm³", true}, {"min", true}, {"Size"}});
    for (std::size_t i = 0; i < plan.operations.size(); ++i) {
        const Operation& operation = plan.operations[i];
        if (i == 0 || operation.setup != plan.operations[i - 1].setup)
            table.add_title(
                fmt::format("Setup {}: {}", operation.setup + 1, setup_text(plan.setups[operation.setup])));
        const bool is_residual = operation.kind == OperationKind::residual;
        table.add_row(
            {std::to_string(i + 1), std::string(name_of(operation.kind)),
             operation.features.empty() && !is_residual ? "stock"
                                                        : ids_text(plan.recognition, operation.features),
             operation.tool ? printable(operation.tool->name)
             : is_residual  ? ""
                            : "none fits",
             amount(operation.removed_volume), operation.minutes ? minutes_text(*operation.minutes) : "",
             size_of_cut(operation, solid, plan)});
    }
    const auto untimed =
        std::ranges::count_if(plan.operations, [](const Operation& operation) { return !operation.minutes; });
    return table.text() +
           fmt::format("  {}, {}, {} min of cutting{}\n", counted(plan.setups.size(), "setup"),
                       counted(plan.tool_changes, "tool change"), minutes_text(plan.minutes),
                       untimed > 0 ? ", besides " + counted(untimed, "operation") + " with no tool" : "");
}

/// Each run of ids by its ends, so that many can be named.
std::string all_ids_text(const Plan& plan, std::vector<std::size_t> features) {
    constexpr std::size_t most_runs = 20;
    const auto is_gap = [&](std::size_t one, std::size_t next) {
        return next != one + 1 || plan.recognition.features[one].type != plan.recognition.features[next].type;
    };
    std::ranges::sort(features);
    std::vector<std::string> runs;
    for (auto first = features.begin(); first != features.end();) {
        auto last = std::adjacent_find(first, features.end(), is_gap);
        if (last != features.end()) ++last;
        runs.push_back(ids_text(plan.recognition, {std::exchange(first, last), last}));
    }
    return listed(runs, most_runs);
}

std::string section(std::string_view title, const std::vector<std::string>& lines) {
    return lines.empty() ? "" : fmt::format("  {}:\n    {}\n", title, fmt::join(lines, "\n    "));
}

/// One line for each cause.
std::vector<std::string> unreached_lines(const Plan& plan) {
    std::vector<std::string> lines;
    std::vector<std::pair<std::string_view, std::vector<std::size_t>>> groups;
    for (const Unreached& unreached : plan.unreached) {
        if (!unreached.feature) {
            lines.push_back("a side of the stock: " + unreached.cause);
            continue;
        }
        auto group =
            std::ranges::find_if(groups, [&](const auto& known) { return known.first == unreached.cause; });
        if (group == groups.end()) group = groups.insert(group, {unreached.cause, {}});
        group->second.push_back(*unreached.feature);
    }
    lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
    for (const auto& [cause, features] : groups)
        lines.push_back(fmt::format("{}: {}", all_ids_text(plan, features), cause));
    return lines;
}

std::vector<std::string> specified_lines(const Plan& plan) {
    std::vector<std::string> lines;
    for (std::size_t i = 0; i < plan.operations.size(); ++i)
        for (const std::string& line : specification_lines(plan.operations[i].specifications))
            lines.push_back(fmt::format("op {}, {}", i + 1, printable(line)));
    for (const std::string& line : specification_lines(plan.other_specifications))
        lines.push_back("in no op, " + printable(line));
    return lines;
}

std::string remarks_text(const Plan& plan, bool with_reasons) {
    std::vector<std::string> missing, warnings, reasons;
    for (std::size_t i = 0; i < plan.operations.size(); ++i)
        if (const std::string& tool = plan.operations[i].missing_tool; !tool.empty())
            missing.push_back(fmt::format("op {}: {}", i + 1, tool));
    for (const ShopWarning& warning : plan.warnings)
        warnings.push_back(fmt::format("{}: {}", all_ids_text(plan, warning.features), warning.message));
    for (const Precedence& rule : plan.precedences)
        reasons.push_back(
            rule.earlier == rule.later
                ? fmt::format("within op {}: {}", rule.later + 1, rule.reason)
                : fmt::format("op {} after op {}: {}", rule.later + 1, rule.earlier + 1, rule.reason));
    if (reasons.empty()) reasons.emplace_back("no operation has to wait for another");
    return (plan.in_stock.empty() ? ""
                                  : "  Already in the stock: " + all_ids_text(plan, plan.in_stock) + "\n") +
           section("Tolerances and attributes", specified_lines(plan)) +
           section("Out of reach", unreached_lines(plan)) + section("Not in the tool list", missing) +
           section("Warnings", warnings) + (with_reasons ? section("Reasons for the order", reasons) : "");
}

std::string number_cell(const std::optional<double>& number) { return number ? decimal(*number, 6) : ""; }

/// Those about the operation's features.
std::string warnings_cell(const Plan& plan, const Operation& operation) {
    std::vector<std::string_view> messages;
    for (const ShopWarning& warning : plan.warnings) {
        const auto is_warned = [&](std::size_t feature) {
            return std::ranges::binary_search(warning.features, feature);
        };
        if (std::ranges::any_of(operation.features, is_warned)) messages.emplace_back(warning.message);
    }
    return csv_text(fmt::format("{}", fmt::join(messages, " | ")));
}

}  // namespace

std::string setup_text(const Setup& setup) {
    return setup.direction
               ? "tool pointing " + direction_text(*setup.direction)
               : "in the chuck, " + direction_text(setup.free_end.value_or(Vec3::UnitZ())) + " end out";
}

std::string minutes_text(double minutes) { return minutes < 0.1 ? "<0.1" : fmt::format("{:.1f}", minutes); }

void write_operation(JsonWriter& json, const Solid& solid, const Plan& plan, const Operation& operation) {
    json.field("kind", name_of(operation.kind));
    write_feature_ids(json, "features", plan.recognition, operation.features);
    json.values("faces", numbers_of(solid, operation.faces));
    json.field("setup", operation.setup + 1);
    write_direction(json, "direction", operation.direction);
    json.field("undercut", operation.undercut);
    json.field("removed_volume", operation.removed_volume);
    json.field("reach", operation.reach);
    if (operation.diameter) json.field("diameter", operation.diameter);
    json.key("tool");
    operation.tool ? json.object([&] { write_tool(json, *operation.tool); }) : json.null();
    if (!operation.missing_tool.empty()) json.field("missing_tool", operation.missing_tool);
    json.field("minutes", operation.minutes);
    if (!operation.specifications.empty())
        write_specifications(json, "specifications", operation.specifications);
}

void write_plan_stock(JsonWriter& json, const PlanStock& stock, const std::string& file) {
    if (stock.regular) {
        write_stock(json, *stock.regular);
    } else {
        json.field("shape", "given");
        json.field("volume", stock.volume);
    }
    if (!file.empty()) json.field("file", file);
}

void write_setup(JsonWriter& json, const Setup& setup) {
    write_direction(json, "direction", setup.direction);
    write_direction(json, "free_end", setup.free_end);
}

std::string size_of_cut(const Operation& operation, const Solid& solid, const Plan& plan,
                        std::size_t longest) {
    if (operation.kind == OperationKind::residual) {
        const std::size_t unexplained = numbers_of(solid, plan.recognition.unexplained).size();
        return unexplained > 0 ? counted(unexplained, "unexplained face") : "";
    }
    std::string size = callout_of(plan.recognition, operation.features);
    if (const std::size_t end = size.find(';'); size.size() > longest && end != std::string::npos)
        size = size.substr(0, end) + "; and others";
    if (operation.diameter && operation.kind != OperationKind::drill && operation.kind != OperationKind::bore)
        size = fmt::format("Ø{}, down to {}", decimal(*operation.diameter), decimal(operation.reach));
    if (operation.direction && !plan.setups[operation.setup].direction)
        size += (size.empty() ? "pointing " : ", pointing ") + direction_text(*operation.direction);
    return size;
}

void write_plan(JsonWriter& json, const Solid& solid, const Plan& plan, const StageFiles& files) {
    json.field("volume", plan.volume);
    json.object("stock", [&] { write_plan_stock(json, plan.stock, files.stock); });
    write_features(json, solid, plan.recognition);
    json.field("machine", name_of(plan.machine));
    json.objects("setups", plan.setups, [&](const Setup& setup) { write_setup(json, setup); });
    json.objects("operations", plan.operations, [&](const Operation& operation) {
        write_operation(json, solid, plan, operation);
        if (files.afters.empty()) return;
        const auto index = static_cast<std::size_t>(&operation - plan.operations.data());
        if (!files.removals[index].empty()) json.field("removal", files.removals[index]);
        json.field("after", files.afters[index]);
    });
    json.field("tool_changes", plan.tool_changes);
    json.field("minutes", plan.minutes);
    write_remarks(json, plan);
}

std::string plan_text(const Solid& solid, const Plan& plan, bool with_reasons) {
    const PlanStock& stock = plan.stock;
    return fmt::format("  Stock: {}, of which {}% is cut away on a {}\n",
                       stock.regular ? callout_of(*stock.regular)
                                     : "the given solid of " + amount(stock.volume) + " mm³",
                       decimal(100 * (1 - plan.volume / stock.volume), 0), name_of(plan.machine)) +
           (plan.operations.empty() ? "  The part is its stock: there is nothing to cut\n"
                                    : operations_text(solid, plan)) +
           remarks_text(plan, with_reasons);
}

std::string plan_csv_heading() {
    return "\xEF\xBB\xBF"
           "file,solid,name,setup,operation,kind,features,direction_x,direction_y,direction_z,undercut,"
           "removed_mm3,reach_mm,tool,tool_diameter_mm,tool_reach_mm,minutes,warnings,specifications\r\n";
}

std::string plan_csv(std::string_view path, std::size_t solid, std::string_view name, const Plan& plan) {
    std::string text;
    for (std::size_t i = 0; i < plan.operations.size(); ++i) {
        const Operation& operation = plan.operations[i];
        std::vector<std::string_view> ids;
        for (const std::size_t feature : operation.features)
            ids.emplace_back(plan.recognition.features[feature].id);
        std::vector<std::string> cells{csv_text(path),
                                       std::to_string(solid),
                                       csv_text(name),
                                       std::to_string(operation.setup + 1),
                                       std::to_string(i + 1),
                                       std::string(name_of(operation.kind)),
                                       csv_text(fmt::format("{}", fmt::join(ids, " ")))};
        for (int axis = 0; axis < 3; ++axis)
            cells.push_back(operation.direction ? number_cell((*operation.direction)[axis]) : "");
        const Tool tool = operation.tool.value_or(Tool());
        cells.insert(
            cells.end(),
            {operation.undercut ? "yes" : "no", number_cell(operation.removed_volume),
             number_cell(operation.reach),
             csv_text(operation.missing_tool.empty() ? tool.name : "none fits: " + operation.missing_tool),
             number_cell(tool.diameter), number_cell(tool.reach), number_cell(operation.minutes),
             warnings_cell(plan, operation),
             csv_text(fmt::format("{}", fmt::join(specification_lines(operation.specifications), " | ")))});
        text += fmt::format("{}\r\n", fmt::join(cells, ","));
    }
    return text;
}

}  // namespace unmill::cli
