#include "views/design/format/rewrite.h"

#include <algorithm>
#include <map>

#include "brep/refusal.h"

namespace unmill::design {
namespace {

using Type = Value::Type;

/// Whether it is spread over headers or dotted keys, and is no value after one equals sign.
bool is_spread(const Value& value) {
    if (value.type == Type::array) return !value.items.empty() && is_spread(value.items.front());
    return value.type == Type::table && !value.is_inline;
}

std::map<std::string_view, const Value*> by_key(const Value& table) {
    std::map<std::string_view, const Value*> items;
    for (const Value& item : table.items) items.emplace(item.key, &item);
    return items;
}

class Rewriter {
public:
    explicit Rewriter(const std::string& text) : text_(text.ends_with('\n') ? text : text + '\n') {}

    /// `path` is the table's name as a header has it, and `depth` the number of its parts.
    void change_table(const Value& before, const Value& after, const std::string& path, int depth) {
        const auto old_items = by_key(before), new_items = by_key(after);
        for (const Value& item : before.items)
            if (!new_items.contains(item.key)) erase(item);
        std::vector<const Value*> added;
        for (const Value& item : after.items) {
            const auto old = old_items.find(item.key);
            if (old != old_items.end() && change(*old->second, item, inside(path, item), depth + 1)) continue;
            if (old != old_items.end()) erase(*old->second);
            added.push_back(&item);
        }
        add(before, added, path, depth);
    }

    std::string result() {
        std::ranges::stable_sort(splices_, {},
                                 [](const Splice& splice) { return std::pair(splice.begin, splice.end); });
        std::string out;
        std::size_t at = 0;
        for (const Splice& splice : splices_) {
            if (splice.begin > at) out.append(text_, at, splice.begin - at);
            out += splice.text;
            at = std::max(at, splice.end);
        }
        return out + text_.substr(at) + appendix_;
    }

private:
    struct Splice {
        std::size_t begin, end;
        std::string text;
    };

    static std::string inside(const std::string& path, const Value& item) {
        return (path.empty() ? "" : path + ".") + written_key(item.key);
    }
    static std::string line_of(const Value& item) {
        return written_key(item.key) + " = " + written(item) + "\n";
    }

    std::size_t line_start(std::size_t at) const { return at == 0 ? 0 : text_.rfind('\n', at - 1) + 1; }
    std::size_t next_line(std::size_t at) const {
        return std::min(text_.find('\n', at), text_.size() - 1) + 1;
    }
    char first_mark(std::size_t at) const {
        return text_[std::min(text_.find_first_not_of(" \t", at), text_.size())];
    }
    bool has_header(const Value& table) const { return first_mark(line_start(table.span.begin)) == '['; }

    bool has_own_header(const Value& table) const {
        const auto shares_line = [&](const Value& item) {
            return line_start(item.span.begin) == line_start(table.span.begin);
        };
        return has_header(table) && std::ranges::none_of(table.items, shares_line);
    }

    /// False where it must be taken out and written anew.
    bool change(const Value& before, const Value& after, const std::string& path, int depth) {
        if (is_spread(before) && before.type == Type::table && after.type == Type::table) {
            // A key needs a line to follow, and a table that is only named by those in it has none.
            const auto needs_line = [&](const Value& item) {
                return before.find(item.key) == nullptr && !gets_header(item, path, depth);
            };
            const auto is_gone = [&](const Value& item) {
                return is_spread(item) && item.type == Type::table && after.find(item.key) != nullptr &&
                       after.at(item.key).items.empty() && !item.items.empty();
            };
            if (depth > 1 && ((std::ranges::all_of(before.items, is_spread) && !has_own_header(before) &&
                               std::ranges::any_of(after.items, needs_line)) ||
                              std::ranges::any_of(before.items, is_gone)))
                return false;
            change_table(before, after, path, depth);
            return true;
        }
        if (same_value(before, after)) return true;
        const bool keys_agree = std::ranges::equal(before.items, after.items, {}, &Value::key, &Value::key);
        const auto is_like = [](const Value& a, const Value& b) {
            return !is_spread(a) || std::ranges::equal(a.items, b.items, {}, &Value::key, &Value::key);
        };
        if (before.type == after.type && !before.items.empty() && keys_agree &&
            std::ranges::equal(before.items, after.items, is_like)) {
            for (std::size_t i = 0; i < before.items.size(); ++i)
                change(before.items[i], after.items[i], path, depth);
            return true;
        }
        if (!is_spread(before)) splices_.push_back({before.span.begin, before.span.end, written(after)});
        return !is_spread(before);
    }

    /// A header takes along the comment that stands right above it, and a blank line.
    void erase(const Value& value) {
        if (!is_spread(value)) {
            splices_.push_back({line_start(value.key_span.begin), next_line(value.span.end), ""});
            return;
        }
        for (const Value& item : value.items) erase(item);
        if (value.type != Type::table || !has_header(value)) return;
        std::size_t begin = line_start(value.span.begin);
        while (begin > 0 && first_mark(line_start(begin - 1)) == '#') begin = line_start(begin - 1);
        if (begin > 0 && first_mark(line_start(begin - 1)) == '\n') begin = line_start(begin - 1);
        splices_.push_back({begin, next_line(value.span.begin), ""});
    }

    /// The sections of a file, and the tables in those, get headers. So do the sections of a class, and its
    /// members and their constraints.
    static bool gets_header(const Value& item, const std::string& path, int depth) {
        if (item.type != Type::table || depth <= 1 || !path.starts_with("classes."))
            return item.type == Type::table && depth <= 1;
        const auto is_section = [](const std::string& key) {
            return key == "features" || key == "constraints";
        };
        return depth == 2 ? !item.items.empty() &&
                                (is_section(item.key) || item.key == "parameters" || item.key == "datums")
                          : depth == 3 && is_section(path.substr(path.rfind('.') + 1));
    }

    void append(const Value& table, const std::string& path, int depth) {
        std::string lines;
        for (const Value& item : table.items)
            if (!gets_header(item, path, depth)) lines += line_of(item);
        if (!lines.empty()) appendix_ += "\n[" + path + "]\n" + lines;
        for (const Value& item : table.items)
            if (gets_header(item, path, depth)) append(item, inside(path, item), depth + 1);
    }

    void add(const Value& table, const std::vector<const Value*>& items, const std::string& path, int depth) {
        // A new key follows the last one, with the same indent and the same first parts.
        const auto last = std::find_if_not(table.items.rbegin(), table.items.rend(), is_spread);
        std::string prefix, lines;
        if (last != table.items.rend()) {
            const std::size_t start = line_start(last->key_span.begin);
            prefix = text_.substr(start, last->key_span.begin - start);
        }
        for (const Value* item : items) {
            if (gets_header(*item, path, depth))
                append(*item, inside(path, *item), depth + 1);
            else
                lines += prefix + line_of(*item);
        }
        if (lines.empty()) return;
        const std::size_t at = next_line(last != table.items.rend() ? last->span.end : table.span.begin);
        splices_.push_back({at, at, lines});
    }

    std::string text_, appendix_;
    std::vector<Splice> splices_;
};

}  // namespace

std::string rewritten(const std::string& text, const Value& before, const Value& after) {
    Rewriter rewriter(text);
    rewriter.change_table(before, after, "", 0);
    std::string result = rewriter.result();
    if (!text.ends_with('\n') && result == text + '\n') return text;
    if (!same_value(text::parse_toml(result, "the edited model"), after))
        throw Refusal(RefusalKind::unsupported, "the edit cannot be written into the layout of this file");
    return result;
}

}  // namespace unmill::design
