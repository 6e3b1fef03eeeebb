#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

// The tokens of ISO 10303-21. Line ends carry no meaning there, so they may fall inside any token. Each
// function moves a pointer into padded text, and stops at a NUL.

namespace unmill::step {

/// A 64-bit digest of a name such as CARTESIAN_POINT, blind to case, which a `switch` can test.
enum class Keyword : std::uint64_t {};

inline constexpr std::uint64_t each_byte = 0x0101010101010101;

constexpr std::uint64_t digest_word(std::uint64_t digest, std::uint64_t word) {
    constexpr std::uint64_t odd_scrambler = 0x9E3779B97F4A7C15, lower_case = 0x20 * each_byte;
    return (std::rotl(digest, 29) ^ (word | lower_case)) * odd_scrambler;
}

constexpr Keyword keyword_of(std::string_view name) {
    std::uint64_t digest = 0;
    for (std::size_t start = 0; start <= name.size(); start += 8) {
        std::uint64_t word = 0;
        for (std::size_t i = start; i < start + 8 && i < name.size(); ++i)
            word |= std::uint64_t{static_cast<unsigned char>(name[i])} << 8 * (i - start);
        digest = digest_word(digest, word);
    }
    return Keyword{digest};
}

constexpr Keyword operator""_kw(const char* name, std::size_t length) { return keyword_of({name, length}); }

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_line_end(char c) { return c == '\n' || c == '\r'; }
inline bool is_blank(char c) { return c > 0 && c <= ' '; }

inline const char* after_line_ends(const char* at) {
    while (is_line_end(*at)) ++at;
    return at;
}

/// Past the comment that starts at the slash `at`; `at` itself where none does.
const char* after_comment(const char* at);

/// Past the string that starts at the quote `at`.
const char* after_string(const char* at);

inline const char* after_blanks(const char* at) {
    for (;;) {
        while (is_blank(*at)) ++at;
        const char* const next = *at == '/' ? after_comment(at) : at;
        if (next == at) return at;
        at = next;
    }
}

/// The name at `at`, in capitals.
std::string take_name(const char*& at);

inline Keyword take_keyword(const char*& at) {
    static_assert(std::endian::native == std::endian::little);
    std::uint64_t digest = 0;
    for (const char* next = at;; next += 8) {
        std::uint64_t word = 0;
        std::memcpy(&word, next, 8);
        const std::uint64_t below_digits = (word - '0' * each_byte) & 0x80 * each_byte;
        if (below_digits == 0) {
            digest = digest_word(digest, word);
            continue;
        }
        const int length = std::countr_zero(below_digits) / 8;
        if (next[length] != '(') return keyword_of(take_name(at));
        at = next + length;
        return Keyword{digest_word(digest, word & ((std::uint64_t{1} << 8 * length) - 1))};
    }
}

/// False where there are no digits, or too many.
inline bool take_whole_number(const char*& at, std::uint64_t& number) {
    constexpr int most_digits = 19;
    int digits = 0;
    number = 0;
    for (;; at = after_line_ends(at)) {
        for (; is_digit(*at); ++at, ++digits) number = 10 * number + (*at - '0');
        if (!is_line_end(*at)) return digits > 0 && digits <= most_digits;
    }
}

/// False where there is no number. One that is too large for a double reads as infinite.
bool take_real(const char*& at, double& number);

}  // namespace unmill::step
