#include "cli/output/json.h"

#include <array>
#include <charconv>
#include <cmath>

#include "cli/output/escape.h"

namespace unmill::cli {
namespace {

constexpr int significant_digits = 10;

template <class... Arguments>
void append_number(std::string& out, Arguments... arguments) {
    std::array<char, 32> digits;
    out.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), arguments...).ptr);
}

/// What `to_chars` would give, several times as fast, for a number that needs no exponent. Returns false
/// where the number does, or where its rounding is in doubt.
bool append_plain(std::string& out, double number) {
    static_assert(significant_digits == 10);
    constexpr double least = 1e-3, all_digits = 1e9, doubt = 1e-4;
    const double size = std::abs(number);
    if (size < least || size >= all_digits) return false;
    std::ptrdiff_t decimals = 0;
    double scale = 1;
    for (; size * scale < all_digits; scale *= 10) ++decimals;
    std::int64_t digits = std::llrint(size * scale);
    if (std::abs(size * scale - static_cast<double>(digits)) > 0.5 - doubt) return false;
    for (; decimals > 0 && digits % 10 == 0; digits /= 10) --decimals;

    std::array<char, 32> text;
    char* first = text.end();
    for (; digits > 0 || decimals >= 0; digits /= 10) {
        *--first = static_cast<char>('0' + digits % 10);
        if (--decimals == 0) *--first = '.';
    }
    if (number < 0) *--first = '-';
    out.append(first, text.end() - first);
    return true;
}

}  // namespace

void JsonWriter::value(std::string_view text) {
    separate();
    append_json_string(out_, text);
}

void JsonWriter::value(double number) {
    if (!std::isfinite(number)) return null();
    if (number == 0) return literal("0");  // Never "-0".
    separate();
    if (!append_plain(out_, number))
        append_number(out_, number, std::chars_format::general, significant_digits);
}

JsonWriter& JsonWriter::key(std::string_view name) {
    literal("\"");
    out_ += name;
    out_ += "\":";
    return *this;
}

/// No value ends in one of these characters, so the text itself tells whether a comma is due.
void JsonWriter::separate() {
    if (!out_.empty() && out_.back() != '{' && out_.back() != '[' && out_.back() != ':') out_ += ',';
}

void JsonWriter::literal(std::string_view text) {
    separate();
    out_ += text;
}

void JsonWriter::integer(std::int64_t number) {
    separate();
    append_number(out_, number);
}

void JsonWriter::integer(std::uint64_t number) {
    separate();
    append_number(out_, number);
}

}  // namespace unmill::cli
