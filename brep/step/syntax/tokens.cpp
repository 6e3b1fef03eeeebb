#include "brep/step/syntax/tokens.h"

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

// Most reals are an integer and a power of ten that a double holds exactly, so one division rounds correctly.
bool take_real(const char*& at, double& number) {
    constexpr std::uint64_t largest_exact = std::uint64_t{1} << std::numeric_limits<double>::digits;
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
    if (next - first <= most_digits && digits <= largest_exact && ends_value(*next)) {
        number = static_cast<double>(digits) / static_cast<double>(powers_of_ten[next - fraction]) *
                 (negative ? -1 : 1);
        at = next;
        return true;
    }
    const std::from_chars_result read = std::from_chars(at, next + longest_tail, number);
    if (read.ec != std::errc() || !ends_value(*read.ptr)) return take_unusual_real(at, number);
    at = read.ptr;
    return true;
}

}  // namespace unmill::step
