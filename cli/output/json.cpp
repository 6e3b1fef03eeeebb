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

}  // namespace

void JsonWriter::value(std::string_view text) {
    separate();
    append_json_string(out_, text);
}

void JsonWriter::value(double number) {
    if (!std::isfinite(number)) return null();
    if (number == 0) return literal("0");  // Never "-0".
    separate();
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
