#pragma once

#include <string>
#include <string_view>

namespace unmill::cli {

// Paths and names may hold any bytes. Each of these gives valid UTF-8, with U+FFFD for a byte that is not.

/// Appends a JSON string, with its quotes.
void append_json_string(std::string& out, std::string_view bytes);

/// For a terminal: control characters, which could move the cursor or break a line, become U+FFFD too.
std::string printable(std::string_view bytes);

/// For the inside of a quoted Graphviz label, which then shows the printable text as it stands.
std::string dot_escaped(std::string_view bytes);

}  // namespace unmill::cli
