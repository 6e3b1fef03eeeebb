#include "cli/output/escape.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

namespace unmill::cli {
namespace {

constexpr std::string_view replacement = "\uFFFD";

struct Character {
    char32_t code;
    std::string_view utf8;
};

/// Takes the first character off `bytes`; or one byte, where they do not start with valid UTF-8.
Character take_character(std::string_view& bytes) {
    constexpr std::array<char32_t, 5> least_code_of_length{0, 0, 0x80, 0x800, 0x10000};
    const auto lead = static_cast<unsigned char>(bytes.front());
    const auto ones = static_cast<std::size_t>(std::countl_one(lead));
    const std::size_t length = std::max<std::size_t>(ones, 1);
    bool valid = ones != 1 && length < least_code_of_length.size() && length <= bytes.size();
    char32_t code = lead & (0x7FU >> ones);
    for (std::size_t i = 1; valid && i < length; ++i) {
        const auto next = static_cast<unsigned char>(bytes[i]);
        valid = std::countl_one(next) == 1;
        code = code << 6 | (next & 0x3FU);
    }
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    valid = valid && code >= least_code_of_length[length] && code <= 0x10FFFF && !is_surrogate;

    const Character taken = valid ? Character{code, bytes.substr(0, length)} : Character{0xFFFD, replacement};
    bytes.remove_prefix(valid ? length : 1);
    return taken;
}

/// The control characters, and the separators that some readers take for the end of a line.
bool is_control(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || code == 0x2028 || code == 0x2029;
}

bool stands_for_itself_in_json(char byte) {
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
}

}  // namespace

void append_json_string(std::string& out, std::string_view bytes) {
    const auto plain = std::ranges::find_if_not(bytes, stands_for_itself_in_json) - bytes.begin();
    out += '"';
    out += bytes.substr(0, plain);
    for (bytes.remove_prefix(plain); !bytes.empty();) {
        const auto [code, utf8] = take_character(bytes);
        if (code == '"' || code == '\\') out += '\\';
        if (is_control(code)) {
            out += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
        } else {
            out += utf8;
        }
    }
    out += '"';
}

std::string printable(std::string_view bytes) {
    std::string text;
    while (!bytes.empty()) {
        const auto [code, utf8] = take_character(bytes);
        text += is_control(code) ? replacement : utf8;
    }
    return text;
}

std::string dot_escaped(std::string_view bytes) {
    std::string text;
    for (const char byte : printable(bytes)) {
        if (byte == '"' || byte == '\\') text += '\\';
        text += byte;
        if (byte == '&') text += "amp;";  // Graphviz reads HTML entities in plain labels too.
    }
    return text;
}

}  // namespace unmill::cli
