#pragma once

#include <array>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "views/text/toml.h"

// TOML values as a model reads and changes them. A path is keys with dots between; the items of a list are
// 1, 2, 3, or x, y, z.

namespace unmill::design {

using text::Value;

void allow_only(const Value& table, std::initializer_list<std::string> keys);
/// The place of a string among `choices`. Refuses any other, as an unknown `what`.
std::size_t read_choice(const Value& value, std::string_view what, const std::vector<std::string>& choices);
/// The items of a list, or else the value itself; nothing for null.
std::vector<const Value*> one_or_many(const Value* value);

/// TOML, or else plain text, that comes from no file. Messages about it name `source`.
Value typed_value(const std::string& input, const std::string& source);
/// The reverse, with no quotes round a name such as `base.top`.
std::string typed(const Value& value);

/// Null where there is none. The empty path is the entry itself.
const Value* find_path(const Value& entry, const std::string& path);
/// Makes tables on the way as needed, and throws Refusal where the way is not open.
void set_path(Value& entry, const std::string& path, Value value);
bool erase_path(Value& entry, const std::string& path);
/// Whether `path` is `key` or lies inside it.
bool is_under(std::string_view path, std::string_view key);

/// Whatever their spelling, and the order of their keys.
bool same_value(const Value& a, const Value& b);

/// As TOML, on one line.
std::string written(const Value& value);
std::string written(double number);
std::string written(const std::vector<std::string>& strings);
std::string written(const std::array<double, 3>& numbers);
std::string written_key(const std::string& key);

/// For messages: `a, b and c`, and a number to six digits.
std::string in_words(const std::vector<std::string>& items);
std::string in_words(double number);

}  // namespace unmill::design
