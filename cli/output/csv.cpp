#include "cli/output/csv.h"

#include <algorithm>
#include <array>

#include "cli/output/escape.h"

namespace unmill::cli {
namespace {

bool is_letter(char c) { return c >= 'a' && c <= 'z'; }

bool can_be_in_a_value(std::string_view word) {
    constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                      "may",       "june",     "july",     "august",
                                                      "september", "october",  "november", "december"};
    constexpr std::array<std::string_view, 7> marks{"e", "t", "z", "a", "p", "am", "pm"};
    constexpr std::size_t shortest_month = 3;
    return std::ranges::count(marks, word) > 0 || std::ranges::any_of(months, [&](std::string_view month) {
               return word.size() >= shortest_month && month.starts_with(word);
           });
}

/// Digits with no words but those of a date, a time or an exponent.
bool reads_as_a_value(std::string_view text) {
    if (text.find_first_of("0123456789") == std::string_view::npos) return text == "true" || text == "false";
    for (const auto* at = text.begin(); (at = std::find_if(at, text.end(), is_letter)) != text.end();) {
        const auto* end = std::find_if_not(at, text.end(), is_letter);
        if (!can_be_in_a_value({at, end})) return false;
        at = end;
    }
    return true;
}

bool needs_guard(std::string text) {
    constexpr std::array<std::string_view, 10> signs{"=", "+", "-", "@", "#", "'", "＝", "＋", "－", "＠"};
    text.erase(0, text.find_first_not_of(' '));
    text.erase(text.find_last_not_of(' ') + 1);
    for (char& c : text)
        if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
    return reads_as_a_value(text) ||
           std::ranges::any_of(signs, [&](std::string_view sign) { return text.starts_with(sign); });
}

}  // namespace

std::string csv_text(std::string_view bytes) {
    const std::string text = printable(bytes);
    std::string cell = needs_guard(text) ? "\"'" : "\"";
    for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
    return text.empty() ? "" : cell + '"';
}

}  // namespace unmill::cli
