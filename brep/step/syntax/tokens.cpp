#include "brep/step/syntax/tokens.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

namespace unmill::step {
namespace {

constexpr int most_digits = std::numeric_limits<std::uint64_t>::digits10;

constexpr auto powers_of_ten = [] {
    std::array<std::int64_t, most_digits> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
    return powers;
}();

/// Any real, however it is signed or broken over lines.
bool take_unusual_real(const char*& at, double& number) {
    std::string plain;
    for (; is_line_end(*at) || (*at != 0 && std::strchr("0123456789+-.EeDd", *at)); ++at)
        if (!is_line_end(*at) && *at != '+') plain += *at >= 'D' ? 'E' : *at;
    const char* const end = plain.data() + plain.size();
    const std::from_chars_result read = std::from_chars(plain.data(), end, number);
    if (read.ec == std::errc::result_out_of_range)
        number = plain.find("E-") != std::string::npos ? 0 : std::numeric_limits<double>::infinity();
    return read.ptr == end && !plain.empty();
}

/// Ten to the powers that a mantissa of 64 bits holds exactly.
constexpr auto wide_powers = [] {
    std::array<long double, 28> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
    return powers;
}();

/// Sets `number` to the double nearest to `digits` times ten to the `power`, where one operation on exact
/// values finds that.
bool scale_exactly(std::uint64_t digits, std::ptrdiff_t power, double& number) {
    constexpr std::uint64_t largest_exact = std::uint64_t{1} << std::numeric_limits<double>::digits;
    if (digits <= largest_exact && power <= 0 && -power < most_digits) {
        number = static_cast<double>(static_cast<std::int64_t>(digits)) /
                 static_cast<double>(powers_of_ten[-power]);
        return true;
    }
    if (std::numeric_limits<long double>::digits != 64 || std::abs(power) >= std::ssize(wide_powers))
        return false;
    const auto whole = static_cast<long double>(digits);
    const long double wide = power < 0 ? whole / wide_powers[-power] : whole * wide_powers[power];
    number = static_cast<double>(wide);
    // Rounding twice can go wrong only where the first result lies midway between two doubles.
    const long double mirrored = wide + (wide - number);
    return wide == number || static_cast<double>(mirrored) != mirrored;
}

/// Whether these digits, with a point among them or not, spell a whole number that 64 bits hold.
bool fits_a_word(const char* first, const char* end) {
    if (end - first <= most_digits) return true;
    while (first != end && (*first == '0' || *first == '.')) ++first;
    return end - first <= most_digits ||
           (end - first == most_digits + 1 && std::find(first, end, '.') != end);
}

/// Takes an exponent of up to three digits, if one is next.
std::ptrdiff_t take_short_exponent(const char*& at) {
    if (*at != 'E' && *at != 'e') return 0;
    const char* const first = at + (at[1] == '-' || at[1] == '+' ? 2 : 1);
    const int length = digits_in(word_at(first));
    if (length == 0 || length > 3) return 0;
    const auto size = static_cast<std::ptrdiff_t>(value_of_digits(word_at(first), length));
    const bool negative = at[1] == '-';
    at = first + length;
    return negative ? -size : size;
}

}  // namespace

const char* after_comment(const char* at) {
    const char* next = after_line_ends(at + 1);
    if (*next != '*') return at;
    for (++next; *next != 0; ++next)
        if (*next == '*' && *after_line_ends(next + 1) == '/') return after_line_ends(next + 1) + 1;
    return next;
}

const char* after_string(const char* at) {
    for (;;) {
        ++at;
        while (*at != '\'' && *at != 0) ++at;
        if (*at == 0) return at;
        const char* const next = after_line_ends(at + 1);
        if (*next != '\'') return at + 1;
        at = next;
    }
}

std::string take_name(const char*& at) {
    std::string name;
    for (;; ++at) {
        if (*at >= 'a' && *at <= 'z')
            name += static_cast<char>(*at - 'a' + 'A');
        else if ((*at >= 'A' && *at <= 'Z') || is_digit(*at) || *at == '_' || *at == '!')
            name += *at;
        else if (!is_line_end(*at))
            return name;
    }
}

bool take_unusual_whole_number(const char*& at, std::uint64_t& number) {
    int digits = 0;
    number = 0;
    for (;; at = after_line_ends(at)) {
        for (; is_digit(*at); ++at, ++digits) number = 10 * number + (*at - '0');
        if (!is_line_end(*at)) return digits > 0 && digits <= most_digits;
    }
}

bool take_real(const char*& at, double& number) {
    constexpr std::size_t longest_tail = 64;
    const auto ends_value = [](char c) { return c == ',' || c == ')' || c == ' '; };

    const bool negative = *at == '-';
    const char* const first = at + (negative ? 1 : 0);
    if (!is_digit(*first)) return take_unusual_real(at, number);
    const char* next = first;
    std::uint64_t digits = 0;
    for (; is_digit(*next); ++next) digits = 10 * digits + (*next - '0');
    if (*next == '.') ++next;
    const char* const fraction = next;
    for (int length = 8; length == 8; next += length) {
        length = digits_in(word_at(next));
        if (length > 0) digits = powers_of_ten[length] * digits + value_of_digits(word_at(next), length);
    }
    const char* end = next;
    const std::ptrdiff_t power = take_short_exponent(end) - (next - fraction);
    if (fits_a_word(first, next) && ends_value(*end) && scale_exactly(digits, power, number)) {
        number = negative ? -number : number;
        at = end;
        return true;
    }
    const std::from_chars_result read = std::from_chars(at, next + longest_tail, number);
    if (read.ec != std::errc() || !ends_value(*read.ptr)) return take_unusual_real(at, number);
    at = read.ptr;
    return true;
}

}  // namespace unmill::step
