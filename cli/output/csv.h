#pragma once

#include <string>
#include <string_view>

namespace unmill::cli {

/// A cell that a spreadsheet keeps as text. What it would take for a formula, a number, a date or a truth
/// value gets an apostrophe in front.
std::string csv_text(std::string_view bytes);

}  // namespace unmill::cli
