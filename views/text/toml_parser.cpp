#include <fmt/core.h>

#include <algorithm>

#include <toml++/toml.h>

#include "brep/limits.h"
#include "brep/refusal.h"
#include "views/text/toml.h"
#include "views/text/toml_limits.h"
#include "views/text/words.h"

namespace unmill::text {
namespace {

constexpr std::size_t npos = std::string_view::npos;

class Tree {
public:
    Tree(std::string_view text, const std::string& source)
        : text_(text), source_(std::make_shared<const std::string>(source)) {
        line_starts_.push_back(0);
        for (std::size_t at = 0; at < text.size(); ++at) {
            if (text[at] == '\n') line_starts_.push_back(at + 1);
            if ((text[at] & 0xC0) == 0x80) continuations_.push_back(at);
        }
    }

    std::string_view line(std::size_t number) const {
        const std::string_view rest = text_.substr(start_of(number));
        return rest.substr(0, rest.find('\n'));
    }

    std::size_t start_of(std::size_t line) const {
        return line_starts_[std::clamp<std::size_t>(line, 1, line_starts_.size()) - 1];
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
            value.string = node.is_string()
                               ? node.as_string()->get()
                               : text_.substr(value.span.begin, value.span.end - value.span.begin);
        }
        return value;
    }

private:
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

bool has_decimal_comma(std::string_view value) {
    return value.find_first_not_of("+-0123456789,") == npos && std::ranges::count(value, ',') == 1 &&
           !value.ends_with(',');
}

std::string hint_for(std::string_view line) {
    for (const std::string_view quote : {"“", "”", "‘", "’"})
        if (line.find(quote) != npos) return "; use straight quotes";
    if (line.find("\u00A0") != npos) return "; the line holds a no-break space";
    const std::string_view value = bare_value(line);
    if (value.empty() || value.find_first_of("\"'[{") != npos) return "";
    return fmt::format("; text, or a number with a unit, goes in quotes: \"{}\"", value);
}

}  // namespace

Value parse_toml(std::string_view text, const std::string& source) {
    check_toml_limits(text, source);
    const Tree tree(text, source);
    for (std::string mended(text);;) {
        try {
            return tree.value_of(toml::parse(mended), "");
        } catch (const toml::parse_error& error) {
            const std::size_t number = error.source().begin.line;
            const auto refusal = [&](const std::string& cause) {
                return Refusal(RefusalKind::syntax, fmt::format("{}:{}: {}", source, number, cause));
            };
            const std::string_view line = tree.line(number), value = bare_value(line);
            const std::size_t comma =
                has_decimal_comma(value) ? value.data() - text.data() + value.find(',') : npos;
            if (comma == npos || mended[comma] != ',')
                throw refusal(std::string(error.description()) + hint_for(line));
            try {
                parse_number(value);
            } catch (const Refusal& ambiguity) {
                throw refusal(ambiguity.what());
            }
            mended[comma] = '.';
        }
    }
}

}  // namespace unmill::text
