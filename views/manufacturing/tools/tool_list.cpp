#include "views/manufacturing/tools/tool_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "brep/limits.h"
#include "views/text/toml.h"
#include "views/text/words.h"

namespace unmill {
namespace {

using text::Value;
using Names = std::vector<std::string>;

constexpr std::array<std::string_view, 17> type_names{
    "drill",     "flat_drill",   "counterbore",   "countersink", "face_mill",       "end_mill",
    "bull_mill", "ball_mill",    "chamfer_mill",  "slot_cutter", "dovetail_cutter", "thread_mill",
    "engraver",  "turning_tool", "grooving_tool", "boring_bar",  "threading_tool"};
using Rates = std::array<double, type_names.size()>;

constexpr double rated_diameter = 10;

/// A size that a type of tool must state.
struct Size {
    const char* key;
    std::optional<double> Tool::*member;
    double (Value::*read)() const;
    const char* callout;
};

std::vector<Size> sizes_of(ToolType type) {
    const Size diameter{"diameter", &Tool::diameter, &Value::as_length, " Ø{:.5g}"};
    switch (type) {
        case ToolType::turning_tool:
        case ToolType::threading_tool: return {};
        case ToolType::grooving_tool: return {{"width", &Tool::width, &Value::as_length, " {:.5g} wide"}};
        case ToolType::bull_mill:
            return {diameter, {"corner_radius", &Tool::corner_radius, &Value::as_length, " R{:.5g}"}};
        case ToolType::countersink:
        case ToolType::chamfer_mill: return {diameter, {"angle", &Tool::angle, &Value::as_angle, " {:.5g}°"}};
        default: return {diameter};
    }
}

double positive(const Value& value, double (Value::*read)() const) {
    const double number = (value.*read)();
    if (number <= 0) value.refuse(fmt::format("{} must be above zero, not {}", value.key, number));
    return number;
}

/// TOML reads `[6,5, 8]` as three sizes. A comma with no space is trusted only in a sorted list of such
/// commas.
void check_commas(const Value& list) {
    const auto is_whole = [](const Value& item) {
        return item.type == Value::Type::number && item.number == std::floor(item.number);
    };
    const auto is_spaced = [](const Value& a, const Value& b) { return b.span.begin > a.span.end + 1; };
    const auto doubtful = std::ranges::adjacent_find(list.items, [&](const Value& a, const Value& b) {
        return is_whole(a) && is_whole(b) && !is_spaced(a, b);
    });
    if (doubtful == list.items.end()) return;
    const bool is_sorted = std::ranges::is_sorted(list.items, {}, &Value::number) ||
                           std::ranges::is_sorted(list.items, std::greater(), &Value::number);
    if (!is_sorted || std::ranges::adjacent_find(list.items, is_spaced) != list.items.end())
        doubtful->refuse(
            fmt::format("\"{0},{1}\" is ambiguous: write {0}.{1} for one size, or {0}, {1} for two",
                        doubtful->number, std::next(doubtful)->number));
}

/// One number, a range, or a list of either.
void add_numbers(const Value& value, const Size& size, std::vector<double>& numbers) {
    if (value.type == Value::Type::array) {
        if (value.items.empty()) value.refuse(value.key + " is an empty list");
        check_commas(value);
        for (const Value& item : value.items) add_numbers(item, size, numbers);
    } else if (value.type == Value::Type::table) {
        constexpr double slack = 1e-6;  // Of a step, so that round-off does not lose the last size.
        value.allow_only(Names{"from", "to", "step"});
        const double from = positive(value.at("from"), size.read),
                     step = positive(value.at("step"), size.read);
        const double steps = std::floor((positive(value.at("to"), size.read) - from) / step + slack);
        if (steps < 0) value.refuse("the range ends before it starts");
        if (steps >= limits::tools.most) limits::tools.refuse(value.where(), steps + 1);
        for (int i = 0; i <= steps; ++i) numbers.push_back(from + i * step);
    } else {
        numbers.push_back(positive(value, size.read));
    }
}

ToolType type_of(const Value& value) {
    std::string name = value.as_string();
    for (char& c : name) c = c == ' ' || c == '-' ? '_' : c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
    const auto* found = std::ranges::find(type_names, name);
    if (found == type_names.end())
        value.refuse(text::unknown_name("type", value.string, Names(type_names.begin(), type_names.end())));
    return static_cast<ToolType>(found - type_names.begin());
}

/// One tool for each combination of the entry's sizes. A name that the entry gives to one tool stays as it
/// is.
std::vector<Tool> set_of(const Value& entry, ToolType type) {
    const Value* name = entry.find("name");
    if (name != nullptr && name->as_string().empty()) name = nullptr;
    std::vector<Tool> set(1);
    set[0].type = type;
    set[0].name = name != nullptr ? name->as_string() : words_for(type);
    for (const Size& size : sizes_of(type)) {
        if (entry.find(size.key) == nullptr)
            entry.refuse(fmt::format("this {} has no {}", words_for(type), size.key));
        std::vector<double> numbers;
        add_numbers(entry.at(size.key), size, numbers);
        if (numbers.size() * set.size() > limits::tools.most) limits::tools.refuse(entry.where());
        std::vector<Tool> larger;
        for (const Tool& tool : set) {
            for (const double number : numbers) {
                larger.emplace_back(tool).*size.member = number;
                larger.back().name += fmt::format(fmt::runtime(size.callout), number);
            }
        }
        set = std::move(larger);
    }
    if (name != nullptr && set.size() == 1) set[0].name = name->string;
    return set;
}

void add_tools(const Value& entry, const Rates& rates, std::vector<Tool>& tools) {
    if (entry.find("type") == nullptr) entry.refuse("this tool has no type");
    const ToolType type = type_of(entry.at("type"));
    Names keys{"type", "name", "reach", "rate"};
    for (const Size& size : sizes_of(type)) keys.emplace_back(size.key);
    if (std::ranges::count(keys, "diameter") > 0) keys.emplace_back("reach_in_diameters");
    entry.allow_only(keys);

    const Value *reach = entry.find("reach"), *ratio = entry.find("reach_in_diameters"),
                *rate = entry.find("rate");
    if (reach != nullptr && ratio != nullptr) ratio->refuse("give reach or reach_in_diameters, not both");
    for (Tool& tool : set_of(entry, type)) {
        const double diameter = tool.diameter.value_or(rated_diameter);
        if (reach != nullptr) tool.reach = positive(*reach, &Value::as_length);
        if (ratio != nullptr) tool.reach = positive(*ratio, &Value::as_number) * diameter;
        tool.rate = rate != nullptr
                        ? positive(*rate, &Value::as_number)
                        : rates.at(static_cast<std::size_t>(type)) * std::pow(diameter / rated_diameter, 2);
        tools.push_back(std::move(tool));
    }
}

void read_rates(const Value& table, Rates& rates) {
    table.allow_only(Names(type_names.begin(), type_names.end()));
    for (const Value& rate : table.items)
        rates.at(std::ranges::find(type_names, rate.key) - type_names.begin()) =
            positive(rate, &Value::as_number);
}

void read_limits(const Value& table, ShopLimits& limits) {
    table.allow_only(Names{"corner_radius", "hole_depth", "pocket_depth", "wall", "undercut"});
    const auto take = [&](const char* key, double& limit, double (Value::*read)() const) {
        const Value* value = table.find(key);
        if (value == nullptr) return;
        limit = (value->*read)();
        if (limit < 0) value->refuse(value->key + " must not be negative");
    };
    take("corner_radius", limits.corner_radius, &Value::as_length);
    take("hole_depth", limits.hole_depth, &Value::as_number);
    take("pocket_depth", limits.pocket_depth, &Value::as_number);
    take("wall", limits.wall, &Value::as_length);
    take("undercut", limits.undercut, &Value::as_length);
}

ToolList list_of(const Value& own) {
    own.allow_only(Names{"format", "limits", "rates", "tools"});
    if (own.find("format") == nullptr) own.refuse("a tool list starts with the line: format = 1");
    if (const Value& format = own.at("format"); format.as_number() != 1)
        format.refuse(fmt::format("this version of unmill reads format 1, not {}", format.as_number()));

    const Value standard = text::parse_toml(standard_tools_text(), "the standard tools");
    ToolList list;
    Rates rates{};
    for (const Value* file : {&standard, &own}) {
        if (const Value* table = file->find("limits")) read_limits(*table, list.limits);
        if (const Value* table = file->find("rates")) read_rates(*table, rates);
    }
    const Value& entries = (own.find("tools") != nullptr ? own : standard).at("tools");
    if (entries.type != Value::Type::array) entries.refuse("each tool starts with the line: [[tools]]");
    for (const Value& entry : entries.items) add_tools(entry, rates, list.tools);
    return list;
}

}  // namespace

const ToolList& standard_tools() {
    static const ToolList list = parse_tools("format = 1");
    return list;
}

ToolList read_tools(const std::filesystem::path& path) { return list_of(text::read_toml(path).root); }

ToolList parse_tools(std::string_view toml, const std::string& source) {
    return list_of(text::parse_toml(text::decode(toml).text, source));
}

std::string_view name_of(ToolType type) { return type_names.at(static_cast<std::size_t>(type)); }

std::string words_for(ToolType type) {
    std::string words(name_of(type));
    std::ranges::replace(words, '_', ' ');
    return words;
}

}  // namespace unmill
