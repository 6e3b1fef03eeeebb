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

/// Eight bytes, with the first as the lowest.
inline std::uint64_t word_at(const char* at) {
    static_assert(std::endian::native == std::endian::little);
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    return word;
}

inline Keyword take_keyword(const char*& at) {
    std::uint64_t digest = 0;
    for (const char* next = at;; next += 8) {
        const std::uint64_t word = word_at(next);
        const std::uint64_t below_digits = (word - '0' * each_byte) & 0x80 * each_byte;
        if (below_digits == 0) {
            digest = digest_word(digest, word);
            continue;
        }
        const int length = std::countr_zero(below_digits) / 8;
        if (next[length] != '(' && next[length] != ' ') return keyword_of(take_name(at));
        at = next + length;
        return Keyword{digest_word(digest, word & ((std::uint64_t{1} << 8 * length) - 1))};
    }
}

/// How many of a word's bytes, from the first, are digits.
inline int digits_in(std::uint64_t word) {
    return std::countr_zero(((word + (0x7F - '9') * each_byte) | (word - '0' * each_byte)) &
                            0x80 * each_byte) /
           8;
}

/// The number that the first 1 to 8 bytes spell. Neighbours are summed in pairs, then fours, then eights.
inline std::uint64_t value_of_digits(std::uint64_t word, int length) {
    word = (word & 0x0F * each_byte) << 8 * (8 - length);
    word = (10 * word + (word >> 8)) & 0x00FF00FF00FF00FF;
    word = (100 * word + (word >> 16)) & 0x0000FFFF0000FFFF;
    return (10000 * word + (word >> 32)) & 0xFFFFFFFF;
}

bool take_unusual_whole_number(const char*& at, std::uint64_t& number);

/// False where there are no digits, or too many.
inline bool take_whole_number(const char*& at, std::uint64_t& number) {
    const std::uint64_t word = word_at(at);
    const int length = digits_in(word);
    if (length == 0 || length == 8 || is_line_end(at[length])) return take_unusual_whole_number(at, number);
    number = value_of_digits(word, length);
    at += length;
    return true;
}

/// False where there is no number. One that is too large for a double reads as infinite.
bool take_real(const char*& at, double& number);

}  // namespace unmill::step
