#include "brep/step/tokens.h"

#include <array>
#include <charconv>
#include <limits>

namespace unmill::step {
namespace {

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

bool take_real(const char*& at, double& number) {
    // Most reals are short decimals: an exact integer over an exact power of ten, which rounds correctly.
    static constexpr std::array<double, 19> powers{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8, 1e9,
                                                   1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18};
    constexpr std::uint64_t largest_exact = std::uint64_t{1} << std::numeric_limits<double>::digits;
    constexpr std::size_t longest_usual = 64;
    const auto ends_value = [](char c) { return c == ',' || c == ')' || c == ' '; };

    const bool negative = *at == '-';
    const char* const first = at + (negative ? 1 : 0);
    if (!is_digit(*first)) return take_unusual_real(at, number);
    const char* next = first;
    std::uint64_t digits = 0;
    for (; is_digit(*next); ++next) digits = 10 * digits + (*next - '0');
    if (*next == '.') ++next;
    const char* const fraction = next;
    for (; is_digit(*next); ++next) digits = 10 * digits + (*next - '0');
    if (ends_value(*next) && next - first <= std::ssize(powers) && digits <= largest_exact) {
        number = static_cast<double>(digits) / powers[next - fraction] * (negative ? -1 : 1);
        at = next;
        return true;
    }
    const std::from_chars_result read = std::from_chars(at, next + longest_usual, number);
    if (read.ec != std::errc() || !ends_value(*read.ptr)) return take_unusual_real(at, number);
    at = read.ptr;
    return true;
}

}  // namespace unmill::step
