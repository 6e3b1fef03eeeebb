#pragma once

#include <string_view>

namespace unmill::text {

/// Refuses TOML with too many values or too deep a nesting, before the parser spends memory or stack on it.
void check_toml_limits(std::string_view text, std::string_view source);

}  // namespace unmill::text
