#include "views/text/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "brep/refusal.h"
#include "views/text/typing.h"

namespace unmill::text {
namespace {

struct Unit {
    std::string_view name;
    double factor;
};

constexpr double inch = 25.4;
constexpr std::array<Unit, 14> length_units{{{"mm", 1},
                                             {"cm", 10},
                                             {"m", 1000},
                                             {"um", 0.001},
                                             {"\u00B5m", 0.001},
                                             {"\u03BCm", 0.001},
                                             {"in", inch},
                                             {"inch", inch},
                                             {"inches", inch},
                                             {"\"", inch},
                                             {"″", inch},
                                             {"”", inch},
                                             {"ft", 12 * inch},
                                             {"thou", inch / 1000}}};
constexpr std::array<Unit, 5> angle_units{
    {{"deg", 1}, {"degrees", 1}, {"°", 1}, {"º", 1}, {"rad", 180 / std::numbers::pi}}};

std::string lowered(std::string_view text) {
    std::string result(text);
    for (char& c : result)
        if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
    return result;
}

/// Letters added, dropped, changed or swapped.
std::size_t slips_between(std::string_view a, std::string_view b) {
    std::vector<std::size_t> older(b.size() + 1), last(b.size() + 1), row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        older.swap(last);
        last.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], older[j - 2] + 1);
        }
    }
    return row.back();
}

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t") + 1);
}

[[noreturn]] void refuse(std::string_view typed, std::string_view cause) {
    throw Refusal(RefusalKind::bad_request, fmt::format("\"{}\" {}", typed, cause));
}

/// Takes a number without a sign from the front.
double take_decimal(std::string_view& rest, std::string_view typed) {
    constexpr std::size_t group = 3;
    std::string digits(rest);
    const std::size_t comma = digits.find_first_not_of("0123456789");
    if (comma != std::string::npos && digits[comma] == ',') {
        const std::size_t end = std::min(digits.find_first_not_of("0123456789", comma + 1), digits.size());
        if (end - comma - 1 == group && comma >= 1 && comma <= group && digits[0] != '0')
            refuse(typed, "is ambiguous: write decimals with a point, and thousands with no separator");
        digits[comma] = '.';
    }
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc() || digits.starts_with('-') || !std::isfinite(value))
        refuse(typed, "is not a number");
    rest.remove_prefix(end - digits.data());
    return value;
}

bool take(std::string_view& rest, char sign) {
    if (!rest.starts_with(sign)) return false;
    rest = trimmed(rest.substr(1));
    return true;
}

double take_number(std::string_view& rest, std::string_view typed) {
    const bool negative = !take(rest, '+') && take(rest, '-');
    double whole = 0, value = take_decimal(rest, typed);
    if (rest.find('/') != std::string_view::npos) {
        rest = trimmed(rest);
        if (!rest.starts_with('/')) {
            take(rest, '-');
            whole = value;
            value = take_decimal(rest, typed);
        }
        if (!take(rest, '/')) refuse(typed, "is not a number");
        value /= take_decimal(rest, typed);
    }
    return negative ? -(whole + value) : whole + value;
}

double parse_in(std::span<const Unit> units, std::string_view typed) {
    const std::string text = with_plain_signs(lowered(typed));
    std::string_view rest = trimmed(text);
    double value = take_number(rest, typed);
    if (rest = trimmed(rest); !rest.empty()) {
        const auto unit = std::ranges::find(units, rest, &Unit::name);
        if (rest.find_first_of("0123456789") != std::string_view::npos) refuse(typed, "is not a number");
        if (units.empty()) refuse(typed, "must be a plain number, with no unit");
        if (unit == units.end()) {
            std::vector<std::string> names;
            for (const Unit& known : units) names.emplace_back(known.name);
            refuse(typed, "has an " + unknown_name("unit", rest, names));
        }
        value *= unit->factor;
    }
    if (!std::isfinite(value)) refuse(typed, "is not a finite number");
    return value;
}

}  // namespace

std::optional<std::string> nearest_name(std::string_view name, std::span<const std::string> known) {
    constexpr std::size_t letters_for_a_slip = 3;
    std::optional<std::string> best;
    std::size_t fewest = name.size() / letters_for_a_slip + 1;
    for (const std::string& candidate : known) {
        const std::size_t slips = slips_between(lowered(name), lowered(candidate));
        if (slips >= fewest) continue;
        fewest = slips;
        best = candidate;
    }
    return best;
}

std::string unknown_name(std::string_view what, std::string_view name, std::span<const std::string> known) {
    constexpr std::size_t most_listed = 20;
    std::string start = fmt::format("unknown {} \"{}\"", what, name);
    if (const auto nearest = nearest_name(name, known))
        return fmt::format("{}; did you mean \"{}\"?", start, *nearest);
    if (known.empty()) return start;
    return fmt::format("{}; expected one of: {}{}", start,
                       fmt::join(known.first(std::min(known.size(), most_listed)), ", "),
                       known.size() > most_listed ? ", ..." : "");
}

double parse_number(std::string_view typed) { return parse_in({}, typed); }
double parse_length(std::string_view typed) { return parse_in(length_units, typed); }
double parse_angle(std::string_view typed) { return parse_in(angle_units, typed); }

}  // namespace unmill::text
