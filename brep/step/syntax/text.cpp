#include "brep/step/syntax/text.h"

#include <charconv>
#include <cstdint>
#include <optional>

namespace unmill::step {
namespace {

bool is_surrogate(char32_t code) { return code >= 0xD800 && code < 0xE000; }
bool is_character(char32_t code) { return code <= 0x10FFFF && !is_surrogate(code); }
int tail_length(char32_t code) { return code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3; }

void append(std::string& text, char32_t code) {
    constexpr char32_t replacement = 0xFFFD;
    if (!is_character(code)) code = replacement;
    const int tail = tail_length(code);
    text += static_cast<char>((tail == 0 ? 0 : 0xFF80U >> tail) | code >> 6 * tail);
    for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

/// Takes one character of UTF-8 from the front, or else one byte.
char32_t take_character(std::string_view& rest) {
    const auto lead = static_cast<unsigned char>(rest[0]);
    const int tail = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : lead >= 0xC0 ? 1 : 0;
    char32_t code = lead & 0x3FU >> tail;
    bool sound = tail > 0 && lead < 0xF8 && rest.size() > static_cast<std::size_t>(tail);
    for (int i = 1; sound && i <= tail; ++i) {
        sound = (rest[i] & 0xC0) == 0x80;
        code = code << 6 | (rest[i] & 0x3F);
    }
    sound = sound && is_character(code) && tail_length(code) == tail;
    rest.remove_prefix(sound ? tail + 1 : 1);
    return sound ? code : lead;
}

bool take(std::string_view& rest, std::string_view prefix) {
    if (!rest.starts_with(prefix)) return false;
    rest.remove_prefix(prefix.size());
    return true;
}

std::optional<char32_t> take_hex(std::string_view& rest, std::size_t digits) {
    std::uint32_t code = 0;
    if (rest.size() < digits) return {};
    if (std::from_chars(rest.data(), rest.data() + digits, code, 16).ptr != rest.data() + digits) return {};
    rest.remove_prefix(digits);
    return code;
}

void take_escape_or_character(std::string_view& rest, std::string& text) {
    if (take(rest, "''")) {
        text += '\'';
    } else if (take(rest, R"(\\)")) {
        text += '\\';
    } else if (take(rest, R"(\X2\)")) {
        std::u16string units;
        while (const auto unit = take_hex(rest, 4)) units += static_cast<char16_t>(*unit);
        text += to_utf8(units);
    } else if (take(rest, R"(\X4\)")) {
        while (const auto code = take_hex(rest, 8)) append(text, *code);
    } else if (take(rest, R"(\X\)")) {
        if (const auto code = take_hex(rest, 2)) append(text, *code);
    } else if (rest.size() > 3 && take(rest, R"(\S\)")) {
        append(text, take_character(rest) | 0x80);
    } else if (!take(rest, R"(\X0\)") && !take(rest, R"(\PA\)")) {
        append(text, take_character(rest));
    }
}

}  // namespace

std::string decode_string(std::string_view quoted) {
    std::string one_line(quoted), text;
    std::erase_if(one_line, [](char c) { return c == '\n' || c == '\r'; });
    for (std::string_view rest = one_line; !rest.empty();) take_escape_or_character(rest, text);
    return text;
}

std::string to_utf8(std::u16string_view units) {
    std::string text;
    for (std::size_t i = 0; i < units.size(); ++i) {
        char32_t code = units[i];
        if ((code & 0xFC00) == 0xD800 && i + 1 < units.size() && (units[i + 1] & 0xFC00) == 0xDC00)
            code = 0x10000 + ((code & 0x3FF) << 10 | (units[++i] & 0x3FF));
        append(text, code);
    }
    return text;
}

}  // namespace unmill::step
