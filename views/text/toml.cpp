#include "views/text/toml.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "brep/refusal.h"
#include "views/text/words.h"

namespace unmill::text {
namespace {

std::string_view words_for(Value::Type type) {
    switch (type) {
        case Value::Type::table: return "a table";
        case Value::Type::array: return "a list in [brackets]";
        case Value::Type::string: return "text in quotes";
        case Value::Type::number: return "a number";
        case Value::Type::boolean: return "true or false";
    }
    return {};
}

const Value& expect(const Value& value, Value::Type type) {
    if (value.type != type)
        value.refuse(fmt::format("{} must be {}, not {}", value.key, words_for(type), words_for(value.type)));
    return value;
}

double quantity(const Value& value, double (*parse)(std::string_view)) {
    if (value.type != Value::Type::string) {
        if (!std::isfinite(expect(value, Value::Type::number).number))
            value.refuse(value.key + " must be a finite number");
        return value.number;
    }
    try {
        return parse(value.string);
    } catch (const Refusal& refusal) {
        value.refuse(fmt::format("{}: {}", value.key, refusal.what()));
    }
}

}  // namespace

const Value* Value::find(std::string_view name) const {
    const auto found = std::ranges::find(as_table(), name, &Value::key);
    return found == items.end() ? nullptr : &*found;
}

const Value& Value::at(std::string_view name) const {
    if (const Value* found = find(name)) return *found;
    refuse(fmt::format("{} has no \"{}\"", key.empty() ? "the file" : key, name));
}

const std::vector<Value>& Value::as_table() const { return expect(*this, Type::table).items; }
const std::vector<Value>& Value::as_array() const { return expect(*this, Type::array).items; }
const std::string& Value::as_string() const { return expect(*this, Type::string).string; }
bool Value::as_boolean() const { return expect(*this, Type::boolean).number != 0; }
double Value::as_number() const { return quantity(*this, parse_number); }
double Value::as_length() const { return quantity(*this, parse_length); }
double Value::as_angle() const { return quantity(*this, parse_angle); }

void Value::allow_only(std::span<const std::string> keys) const {
    for (const Value& item : as_table())
        if (std::ranges::find(keys, item.key) == keys.end()) item.refuse(unknown_name("key", item.key, keys));
}

std::string Value::where() const {
    const std::string name = source ? *source : "";
    return span.line == 0 ? name : fmt::format("{}:{}", name, span.line);
}

void Value::refuse(std::string_view cause) const {
    throw Refusal(RefusalKind::bad_request, fmt::format("{}: {}", where(), cause));
}

Document read_toml(const std::filesystem::path& path) {
    File file = read_file(path);
    Value root = parse_toml(file.text, path.string());
    return {std::move(file), std::move(root)};
}

std::string toml_string(std::string_view content) {
    std::string quoted = "\"";
    for (const char c : content) {
        if (c == '"' || c == '\\') quoted += '\\';
        if (static_cast<unsigned char>(c) < ' ' || c == '\x7F')
            quoted += fmt::format("\\u{:04X}", static_cast<int>(c));
        else
            quoted += c;
    }
    return quoted + '"';
}

}  // namespace unmill::text
