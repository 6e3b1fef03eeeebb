#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "views/text/text_file.h"

namespace unmill::text {

/// A stretch of File::text.
struct Span {
    int line = 0;  ///< That of its start, from 1.
    std::size_t begin = 0, end = 0;
};

/// A node of a TOML document. The `as_` functions and `at` throw Refusal, with file, line, key and cause.
struct Value {
    enum class Type { table, array, string, number, boolean };

    Type type = Type::table;
    std::string key;           ///< Its name in its table. An array's items have the array's.
    std::string string;        ///< A string's content. A date is a string, as it was typed.
    double number = 0;         ///< A number, or 1 and 0 for true and false.
    std::vector<Value> items;  ///< A table's or an array's, in the order of the file.
    bool is_inline = false;    ///< A table in braces.
    Span span;      ///< With quotes or brackets. For a table that is not inline, where it is named.
    Span key_span;  ///< The last part of a dotted key.
    std::shared_ptr<const std::string> source;  ///< The file's name, for messages.

    const Value* find(std::string_view name) const;  ///< Null if this table has no such key.
    const Value& at(std::string_view name) const;

    const std::vector<Value>& as_table() const;
    const std::vector<Value>& as_array() const;
    const std::string& as_string() const;
    bool as_boolean() const;
    /// These also take a string, as `parse_number`, `parse_length` and `parse_angle` do.
    double as_number() const;
    double as_length() const;
    double as_angle() const;

    /// Refuses any other key in this table, and names the nearest.
    void allow_only(std::span<const std::string> keys) const;
    /// `tools.toml:12`
    std::string where() const;
    /// Throws Refusal: `tools.toml:12: cause`.
    [[noreturn]] void refuse(std::string_view cause) const;
};

struct Document {
    File file;
    Value root;
};

/// Takes UTF-8. Beyond TOML, it reads a line such as `depth = 6,5` as a decimal. Throws Refusal, which gives
/// `source`, the line and the cause.
Value parse_toml(std::string_view text, const std::string& source);

Document read_toml(const std::filesystem::path& path);

/// As a TOML string, in quotes.
std::string toml_string(std::string_view content);

}  // namespace unmill::text
