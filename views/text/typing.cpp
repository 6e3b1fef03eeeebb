#include "views/text/typing.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>

#include "brep/refusal.h"
#include "views/text/toml_limits.h"
#include "views/text/words.h"

namespace unmill::text {
namespace {

using Signs = std::span<const std::string_view>;

constexpr std::array<std::string_view, 3> fancy_spaces{"\u00A0", "\u202F", "\u2009"};
constexpr std::array<std::string_view, 3> curly_doubles{"“", "”", "„"}, curly_singles{"‘", "’", "‚"};

/// The length of that one of `signs` which `text` starts with, or zero.
std::size_t leading(std::string_view text, Signs signs) {
    const auto found =
        std::ranges::find_if(signs, [&](std::string_view sign) { return text.starts_with(sign); });
    return found == signs.end() ? 0 : found->size();
}

bool has_digit_at(std::string_view text, std::size_t at) {
    return at < text.size() && text[at] >= '0' && text[at] <= '9';
}

/// The value without quotes at the start of `text`. Empty where an `=` shows that it runs into the next key.
std::string_view bare_value_in(std::string_view text) {
    constexpr std::string_view ends = ",}#=\n";
    std::size_t end = text.find_first_of(ends);
    if (end < text.size() && text[end] == ',' && has_digit_at(text, end - 1) && has_digit_at(text, end + 1))
        end = text.find_first_of(ends, end + 1);
    if (end < text.size() && text[end] == '=') return {};
    text = text.substr(0, end);
    return text.substr(0, text.find_last_not_of(" \t") + 1);
}

bool is_quantity(std::string_view typed) {
    return std::ranges::any_of(std::array{parse_length, parse_angle}, [&](auto parse) {
        try {
            parse(typed);
            return true;
        } catch (const Refusal&) {
            return false;
        }
    });
}

class Mender {
public:
    Mender(std::string_view typed, const std::string& source)
        : typed_(typed), rest_(typed), source_(source) {}

    StrictToml run() {
        while (!rest_.empty()) {
            if (take_space() || take_curly(curly_doubles, '"') || take_curly(curly_singles, '\'')) continue;
            switch (rest_.front()) {
                case '#':
                case '"':
                case '\'': keep(end_of_words(rest_, 0) + 1); break;
                case '=':
                    keep(1);
                    while (take_space()) continue;
                    take_value();
                    break;
                default: keep(1);
            }
        }
        return std::move(strict_);
    }

private:
    void swap(std::size_t count, std::string_view with) {
        strict_.text += with;
        rest_.remove_prefix(std::min(count, rest_.size()));
    }

    void keep(std::size_t count) { swap(count, rest_.substr(0, count)); }

    std::size_t offset() const { return typed_.size() - rest_.size(); }

    bool take_space() {
        const std::size_t size =
            rest_.starts_with(' ') || rest_.starts_with('\t') ? 1 : leading(rest_, fancy_spaces);
        if (size > 0) swap(size, " ");
        return size > 0;
    }

    /// A string that a curly quote opens. Either kind may close it.
    bool take_curly(Signs curly, char straight) {
        const std::size_t opening = leading(rest_, curly);
        if (opening == 0) return false;
        swap(opening, {&straight, 1});
        while (!rest_.empty() && rest_.front() != '\n') {
            const std::size_t closing = rest_.front() == straight ? 1 : leading(rest_, curly);
            if (closing > 0) {
                swap(closing, {&straight, 1});
                break;
            }
            keep(1);
        }
        return true;
    }

    void take_value() {
        if (!has_digit_at(rest_, 0) && !rest_.starts_with('+') && !rest_.starts_with('-') &&
            !rest_.starts_with("−"))
            return;
        const std::string_view value = bare_value_in(rest_);
        const auto has_only = [&](const char* signs) {
            return value.find_first_not_of(signs) == std::string_view::npos;
        };
        if (has_only("+-0123456789,") && std::ranges::count(value, ',') == 1) {
            check_decimal(value);
            keep(value.find(','));
            swap(1, ".");
        } else if (!has_only("+-0123456789._eE") && is_quantity(value)) {
            const auto characters = std::ranges::count_if(value, [](char c) { return (c & 0xC0) != 0x80; });
            strict_.quantities.push_back(offset());
            swap(value.size(), '"' + std::string(characters - 2, ' ') + '"');
        }
    }

    void check_decimal(std::string_view value) const {
        try {
            parse_number(value);
        } catch (const Refusal& ambiguity) {
            const auto line = 1 + std::ranges::count(typed_.substr(0, offset()), '\n');
            throw Refusal(RefusalKind::syntax, fmt::format("{}:{}: {}", source_, line, ambiguity.what()));
        }
    }

    std::string_view typed_, rest_;
    const std::string& source_;
    StrictToml strict_;
};

}  // namespace

std::string replaced(std::string_view text, std::string_view old, std::string_view with) {
    std::string result;
    for (std::size_t at = text.find(old); at != std::string_view::npos; at = text.find(old)) {
        result.append(text.substr(0, at)).append(with);
        text.remove_prefix(at + old.size());
    }
    return result.append(text);
}

std::string with_plain_signs(std::string text) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 5> signs{
        {{"−", "-"}, {"–", "-"}, {"×", "*"}, {"≤", "<="}, {"≥", ">="}}};
    for (const std::string_view space : fancy_spaces) text = replaced(text, space, " ");
    for (const auto& [fancy, simple] : signs) text = replaced(text, fancy, simple);
    return text;
}

StrictToml strict_toml(std::string_view typed, const std::string& source) {
    return Mender(typed, source).run();
}

}  // namespace unmill::text
