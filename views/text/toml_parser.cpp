#include <fmt/core.h>

#include <algorithm>

#include <toml++/toml.h>

#include "brep/limits.h"
#include "brep/refusal.h"
#include "views/text/toml.h"
#include "views/text/toml_limits.h"
#include "views/text/typing.h"

namespace unmill::text {
namespace {

constexpr std::size_t npos = std::string_view::npos;

class Tree {
public:
    Tree(std::string_view text, std::span<const std::size_t> quantities, const std::string& source)
        : text_(text), quantities_(quantities), source_(std::make_shared<const std::string>(source)) {
        line_starts_.push_back(0);
        for (std::size_t at = 0; at < text.size(); ++at) {
            if (text[at] == '\n') line_starts_.push_back(at + 1);
            if ((text[at] & 0xC0) == 0x80) continuations_.push_back(at);
        }
    }

    /// The line of `position`, up to there and from there.
    std::pair<std::string_view, std::string_view> around(const toml::source_position& position) const {
        const std::size_t start = start_of(position.line), at = offset_of(position);
        return {text_.substr(start, at - start), text_.substr(at, text_.find('\n', at) - at)};
    }

    Value value_of(const toml::node& node, const std::string& key) const {
        Value value;
        value.key = key;
        value.span = span_of(node.source());
        value.source = source_;
        // Each item of an array has a copy.
        if (key.size() > limits::key_bytes.most) limits::key_bytes.refuse(value.where(), key.size());
        if (const toml::table* table = node.as_table()) {
            value.is_inline = table->is_inline();
            for (const auto& [name, item] : *table) {
                value.items.push_back(value_of(item, std::string(name.str())));
                value.items.back().key_span = span_of(name.source());
            }
            std::ranges::sort(value.items, {}, [](const Value& item) { return item.key_span.begin; });
        } else if (const toml::array* array = node.as_array()) {
            value.type = Value::Type::array;
            for (const toml::node& item : *array) value.items.push_back(value_of(item, key));
        } else if (node.is_boolean()) {
            value.type = Value::Type::boolean;
            value.number = node.as_boolean()->get() ? 1 : 0;
        } else if (node.is_number()) {
            value.type = Value::Type::number;
            value.number = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                             : node.as_floating_point()->get();
        } else {
            value.type = Value::Type::string;
            value.string = node.is_string() && !std::ranges::binary_search(quantities_, value.span.begin)
                               ? node.as_string()->get()
                               : text_.substr(value.span.begin, value.span.end - value.span.begin);
        }
        return value;
    }

private:
    std::size_t start_of(std::size_t line) const {
        return line_starts_[std::clamp<std::size_t>(line, 1, line_starts_.size()) - 1];
    }

    /// toml++ counts columns in characters.
    std::size_t offset_of(const toml::source_position& position) const {
        const std::size_t start = start_of(position.line), before = std::max(position.column, 1U) - 1;
        const auto first = std::ranges::lower_bound(continuations_, start);
        const auto last = std::partition_point(first, continuations_.end(), [&](const std::size_t& at) {
            return at - start - (&at - &*first) <= before;
        });
        return std::min(start + before + (last - first), text_.size());
    }

    Span span_of(const toml::source_region& region) const {
        const std::size_t begin = offset_of(region.begin);
        return {std::max<int>(region.begin.line, 1), begin, std::max(begin, offset_of(region.end))};
    }

    std::string_view text_;
    std::span<const std::size_t> quantities_;
    std::shared_ptr<const std::string> source_;
    std::vector<std::size_t> line_starts_;
    std::vector<std::size_t> continuations_;  ///< The places of the bytes that start no character.
};

/// What follows the `=` of a line, up to any comment.
std::string_view bare_value(std::string_view line) {
    const std::size_t equals = line.find('=');
    if (equals == npos) return {};
    line = line.substr(equals + 1, line.find('#', equals) - equals - 1);
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    return line.substr(0, line.find_last_not_of(" \t") + 1);
}

/// The likely cause of an error between `before` and `after`, which make up a line.
std::string hint_for(std::string_view description, std::string_view before, std::string_view after) {
    const std::string line = std::string(before).append(after);
    if (description.find("redefine") != npos) return "";
    if (line.starts_with("{\\rtf")) return "; this is rich text, so save it as plain text";
    if (line.starts_with("```")) return "; leave out the fence that Markdown puts round it";
    if (description.find("escape") != npos) return "; write / in a path, and \\\\ for a backslash";
    for (const std::string_view quote : {"“", "”", "‘", "’"})
        if (line.find(quote) != npos) return "; use straight quotes";
    const std::size_t sign = before.find_last_of("={,");
    const std::string_view value = bare_value(line);
    if (value.starts_with('[') || (sign != npos && before[sign] == '='))
        return value.find_first_of("\"'[{") == npos && !value.empty()
                   ? fmt::format("; text, or a number with a unit, goes in quotes: \"{}\"", value)
                   : "; text, or a number with a unit, goes in quotes";
    const bool is_at_accent = !after.empty() && (after.front() & 0x80) != 0;
    return is_at_accent ? "; a name with accents goes in quotes" : "";
}

}  // namespace

Value parse_toml(std::string_view text, const std::string& source) {
    check_toml_limits(text, source);
    const StrictToml strict = strict_toml(text, source);
    if (strict.text != text) check_toml_limits(strict.text, source);  // Other quotes, other strings.
    const Tree tree(text, strict.quantities, source);
    try {
        return tree.value_of(toml::parse(strict.text), "");
    } catch (const toml::parse_error& error) {
        const auto [before, after] = tree.around(error.source().begin);
        throw Refusal(RefusalKind::syntax,
                      fmt::format("{}:{}: {}{}", source, error.source().begin.line, error.description(),
                                  hint_for(error.description(), before, after)));
    }
}

}  // namespace unmill::text
