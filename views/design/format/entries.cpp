#include "views/design/format/entries.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "brep/refusal.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

using Type = Value::Type;

/// The place of `key` among the items of `parent`, or their count.
std::size_t place_of(const Value& parent, std::string_view key) {
    if (parent.type == Type::table)
        return std::ranges::find(parent.items, key, &Value::key) - parent.items.begin();
    std::size_t number = key.size() == 1 ? std::string_view("xyz").find(key) + 1 : 0;
    if (number == 0 &&
        std::from_chars(key.data(), key.data() + key.size(), number).ptr != key.data() + key.size())
        number = 0;
    return std::min(number - 1, parent.items.size());
}

std::pair<std::string, std::string> first_and_rest(const std::string& path) {
    const std::size_t dot = path.find('.');
    return {path.substr(0, dot), dot == std::string::npos ? "" : path.substr(dot + 1)};
}

void rename(Value& value, const std::string& key) {
    value.key = key;
    if (value.type == Type::array)
        for (Value& item : value.items) rename(item, key);
}

void unplace(Value& value) {
    value.span = value.key_span = {};
    for (Value& item : value.items) unplace(item);
}

}  // namespace

void allow_only(const Value& table, std::initializer_list<std::string> keys) {
    table.allow_only({keys.begin(), keys.size()});
}

std::size_t read_choice(const Value& value, std::string_view what, const std::vector<std::string>& choices) {
    const auto found = std::ranges::find(choices, value.as_string());
    if (found == choices.end()) value.refuse(text::unknown_name(what, value.string, choices));
    return found - choices.begin();
}

std::vector<const Value*> one_or_many(const Value* value) {
    if (value == nullptr) return {};
    if (value->type != Type::array) return {value};
    std::vector<const Value*> items;
    for (const Value& item : value->items) items.push_back(&item);
    return items;
}

Value typed_value(const std::string& input, const std::string& source) {
    Value value{.type = Type::string,
                .key = {},
                .string = input,
                .items = {},
                .span = {},
                .key_span = {},
                .source = std::make_shared<const std::string>(source)};
    try {
        const Value root = text::parse_toml("value = " + input, source);
        if (root.items.size() == 1) value = root.items.front();
    } catch (const Refusal&) {
        if (input.find_first_of("[{\"'") == 0) throw;
    }
    unplace(value);
    rename(value, source);
    return value;
}

std::string typed(const Value& value) {
    const bool is_bare = value.type == Type::string && value.string.find_first_of("[{\"'") != 0 &&
                         same_value(typed_value(value.string, ""), value);
    return is_bare ? value.string : written(value);
}

const Value* find_path(const Value& entry, const std::string& path) {
    if (path.empty()) return &entry;
    const auto [key, rest] = first_and_rest(path);
    const std::size_t place = place_of(entry, key);
    return place < entry.items.size() ? find_path(entry.items[place], rest) : nullptr;
}

void set_path(Value& entry, const std::string& path, Value value) {
    if (path.empty()) {
        rename(value, entry.key);
        entry = std::move(value);
        return;
    }
    const auto [key, rest] = first_and_rest(path);
    const std::size_t place = place_of(entry, key);
    if (place == entry.items.size()) {
        if (entry.type != Type::table) value.refuse(fmt::format("{} has no part \"{}\"", entry.key, key));
        entry.items.emplace_back().key = key;
        entry.items.back().source = value.source;
    }
    set_path(entry.items[place], rest, std::move(value));
}

bool erase_path(Value& entry, const std::string& path) {
    const auto [key, rest] = first_and_rest(path);
    const std::size_t place = place_of(entry, key);
    if (place == entry.items.size()) return false;
    if (!rest.empty()) return erase_path(entry.items[place], rest);
    entry.items.erase(entry.items.begin() + static_cast<std::ptrdiff_t>(place));
    return true;
}

bool is_under(std::string_view path, std::string_view key) {
    return path.starts_with(key) && (path.size() == key.size() || path[key.size()] == '.');
}

bool same_value(const Value& a, const Value& b) {
    if (a.type != b.type || a.string != b.string || a.number != b.number || a.items.size() != b.items.size())
        return false;
    if (a.type != Type::table) return std::ranges::equal(a.items, b.items, same_value);
    return std::ranges::all_of(a.items, [&](const Value& item) {
        const Value* other = b.find(item.key);
        return other != nullptr && same_value(item, *other);
    });
}

std::string written(const Value& value) {
    if (value.type == Type::string) return text::toml_string(value.string);
    if (value.type == Type::number) return written(value.number);
    if (value.type == Type::boolean) return value.as_boolean() ? "true" : "false";
    std::vector<std::string> items;
    for (const Value& item : value.items)
        items.push_back(value.type == Type::table ? written_key(item.key) + " = " + written(item)
                                                  : written(item));
    if (value.type == Type::array) return fmt::format("[{}]", fmt::join(items, ", "));
    return items.empty() ? "{}" : fmt::format("{{ {} }}", fmt::join(items, ", "));
}

std::string written(double number) { return fmt::format("{}", number + 0.0); }  // The sum has no minus zero.

std::string written(const std::vector<std::string>& strings) {
    std::vector<std::string> quoted(strings.size());
    std::ranges::transform(strings, quoted.begin(), text::toml_string);
    return fmt::format("[{}]", fmt::join(quoted, ", "));
}

std::string written(const std::array<double, 3>& numbers) {
    return fmt::format("[{}, {}, {}]", written(numbers[0]), written(numbers[1]), written(numbers[2]));
}

std::string written_key(const std::string& key) {
    const auto is_bare = [](unsigned char c) {
        return (c < 128 && std::isalnum(c) != 0) || c == '_' || c == '-';
    };
    return !key.empty() && std::ranges::all_of(key, is_bare) ? key : text::toml_string(key);
}

std::string in_words(const std::vector<std::string>& items) {
    std::string words;
    for (std::size_t i = 0; i < items.size(); ++i)
        words += (i == 0 ? "" : i + 1 == items.size() ? " and " : ", ") + items[i];
    return words;
}

std::string in_words(double number) { return fmt::format("{:.6g}", number + 0.0); }

}  // namespace unmill::design
