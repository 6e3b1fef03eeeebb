#include "views/text/toml_limits.h"

#include <fmt/core.h>

#include <algorithm>

#include "brep/limits.h"

namespace unmill::text {

std::size_t end_of_words(std::string_view text, std::size_t at) {
    const char mark = text[at];
    if (mark == '#') return std::min(text.find('\n', at), text.size()) - 1;
    const std::string_view triple = mark == '"' ? R"(""")" : "'''";
    const bool is_long = text.substr(at).starts_with(triple);
    for (at += is_long ? triple.size() : 1; at < text.size(); ++at) {
        if (mark == '"' && text[at] == '\\')
            ++at;
        else if (!is_long && (text[at] == mark || text[at] == '\n'))
            return at;
        else if (is_long && text.substr(at).starts_with(triple))
            return std::min(text.find_first_not_of(mark, at), text.size()) - 1;
    }
    return text.size();
}

void check_toml_limits(std::string_view text, std::string_view source) {
    std::size_t brackets = 0, dots = 0, values = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const auto place = [&] {
            return fmt::format("{}:{}", source, std::ranges::count(text.substr(0, at), '\n') + 1);
        };
        switch (text[at]) {
            case '#':
            case '"':
            case '\'': at = end_of_words(text, at); continue;
            case '.': ++dots; continue;
            case '[':
            case '{': ++brackets; break;
            case ']':
            case '}': brackets -= brackets > 0 ? 1 : 0; break;
            case '=':
            case ',': ++values; break;
            case '\n': break;
            default: continue;
        }
        if (std::max(brackets, dots + 1) > limits::toml_depth.most) limits::toml_depth.refuse(place());
        // Each part of a dotted key is a table, as is what a bracket opens.
        values += (text[at] == '=' || text[at] == ']' ? dots : 0) + (text[at] == '[' ? 1 : 0);
        if (values > limits::toml_values.most) limits::toml_values.refuse(place());
        dots = 0;
    }
}

}  // namespace unmill::text
