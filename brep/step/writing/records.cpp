#include "brep/step/writing/records.h"

#include <boost/locale/utf.hpp>

#include <algorithm>
#include <cmath>

#include "brep/refusal.h"

namespace unmill::step_writer {

std::string real(double value) {
    if (!std::isfinite(value))
        throw Refusal(RefusalKind::invalid_solid, "the solid holds a number that is not finite");
    std::string text = fmt::format("{}", value == 0 ? 0.0 : value);
    const std::size_t exponent = std::min(text.find('e'), text.size());
    if (exponent < text.size()) text[exponent] = 'E';
    if (text.find('.') == std::string::npos) text.insert(exponent, 1, '.');
    return text;
}

std::string literal(std::string_view text) {
    namespace utf = boost::locale::utf;
    constexpr utf::code_point replacement = 0xFFFD, last_short = 0xFFFF;
    std::string result = "'";
    for (const char *at = text.data(), *end = at + text.size(); at != end;) {
        const char* start = at;
        utf::code_point code = utf::utf_traits<char>::decode(at, end);
        if (code == utf::illegal || code == utf::incomplete) {
            code = replacement;
            at = start + 1;
        }
        if (code > last_short)
            result += fmt::format(R"(\X4\{:08X}\X0\)", code);
        else if (code < ' ' || code > '~')
            result += fmt::format(R"(\X2\{:04X}\X0\)", code);
        else
            result.append(code == '\'' || code == '\\' ? 2 : 1, static_cast<char>(code));
    }
    return result + "'";
}

std::string list(const std::vector<std::string>& items) {
    constexpr std::size_t widest = 100;
    std::string text = "(";
    std::size_t line_start = 0;
    for (const std::string& item : items) {
        if (text.size() > 1) text += ',';
        if (text.size() - line_start > widest) {
            text += '\n';
            line_start = text.size();
        }
        text += item;
    }
    return text + ')';
}

}  // namespace unmill::step_writer
