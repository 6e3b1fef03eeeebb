#pragma once

#include <string_view>

namespace unmill::text {

/// Refuses TOML with too many values or too deep a nesting, before the parser spends memory or stack on it.
void check_toml_limits(std::string_view text, std::string_view source);

/// The place of the last byte of the string or comment that starts at `at`.
std::size_t end_of_words(std::string_view text, std::size_t at);

}  // namespace unmill::text
