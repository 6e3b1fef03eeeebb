#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace unmill::text {

// What people and their word processors type, in place of the plain forms.

/// With every `old` replaced, in one pass.
std::string replaced(std::string_view text, std::string_view old, std::string_view with);

/// With plain spaces, minus signs, `*`, `<=` and `>=`.
std::string with_plain_signs(std::string text);

/// Each character keeps its line and column.
struct StrictToml {
    std::string text;
    /// Where the typed text has a quantity without quotes, in order. `text` has a blank string there.
    std::vector<std::size_t> quantities;
};

/// Mends what has only one reading: curly quotes, no-break spaces, and after an `=` a decimal comma or a bare
/// quantity such as `6 mm`. Sound TOML stays as it is. Throws Refusal for `= 1,250`, with `source` and the
/// line.
StrictToml strict_toml(std::string_view typed, const std::string& source);

}  // namespace unmill::text
