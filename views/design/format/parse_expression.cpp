#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>

#include "brep/limits.h"
#include "brep/refusal.h"
#include "views/design/format/expression.h"
#include "views/text/typing.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Any byte of a character beyond ASCII counts as a letter.
bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
           static_cast<unsigned char>(c) > 127;
}

/// A length or an angle as people type it, if all of `typed` is one.
std::optional<double> quantity_of(std::string_view typed) {
    for (const auto parse : {text::parse_length, text::parse_angle}) {
        try {
            return parse(typed);
        } catch (const Refusal&) {
            continue;
        }
    }
    return std::nullopt;
}

/// By recursive descent, from the loosest operators to the tightest.
class Parser {
public:
    Parser(const text::Value& value, const Binder& binder)
        : value_(value), binder_(binder), text_(text::with_plain_signs(value.as_string())), rest_(text_) {
        // This bounds the depth of every recursion over the result.
        if (rest_.size() > limits::expression_bytes.most)
            limits::expression_bytes.refuse(value.where(), rest_.size());
    }

    Expression sum() {
        Expression result = product();
        while (peek() == '+' || peek() == '-') {
            const std::string_view sign = take(1);
            result = Expression(sign, {result, product()});
        }
        if (!std::isfinite(result.constant().value_or(0))) refuse("it has no finite value");
        return result;
    }

    Condition::Comparison comparison() {
        using enum Condition::Comparison;
        constexpr std::array<std::pair<std::string_view, Condition::Comparison>, 6> signs{
            {{"<=", at_most}, {">=", at_least}, {"==", equal}, {"=", equal}, {"<", less}, {">", greater}}};
        for (const auto& [sign, meaning] : signs)
            if (accept(sign)) return meaning;
        refuse("it needs one of =, <, <=, > and >=");
    }

    void finish() {
        peek();
        if (!rest_.empty()) refuse(fmt::format("\"{}\" is not expected", rest_));
    }

private:
    [[noreturn]] void refuse(std::string_view cause) const {
        value_.refuse(fmt::format("in \"{}\": {}", value_.string, cause));
    }

    char peek() {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\n"), rest_.size()));
        return rest_.empty() ? '\0' : rest_.front();
    }

    std::string_view take(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    bool accept(std::string_view sign) {
        peek();
        return rest_.starts_with(sign) && !take(sign.size()).empty();
    }

    std::string word() {
        const auto is_part = [](char c) { return is_letter(c) || is_digit(c) || c == '.' || c == ':'; };
        return std::string(take(std::ranges::find_if_not(rest_, is_part) - rest_.begin()));
    }

    Expression product() {
        Expression result = factor(false);
        while (peek() == '*' || peek() == '/') {
            const std::string_view sign = take(1);
            result = Expression(sign, {result, factor(sign == "/" && result.constant())});
        }
        return result;
    }

    Expression factor(bool is_denominator) {
        if (accept("-")) return 0 - factor(is_denominator);
        if (accept("+")) return factor(is_denominator);
        const Expression base = is_digit(peek()) || peek() == '.' ? number(is_denominator) : operand();
        return accept("^") ? Expression("^", {base, factor(false)}) : base;
    }

    double digits() {
        const auto digits_end = [&](std::size_t from) {
            return std::min(rest_.find_first_not_of("0123456789", from), rest_.size());
        };
        const std::size_t comma = digits_end(0);
        if (open_calls_ == 0 && rest_.substr(comma).starts_with(',') && digits_end(comma + 1) > comma + 1) {
            try {
                return text::parse_number(take(digits_end(comma + 1)));
            } catch (const Refusal& ambiguity) {
                refuse(ambiguity.what());
            }
        }
        double result = 0;
        const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), result);
        if (error != std::errc()) refuse(fmt::format("\"{}\" is not a number", word()));
        take(end - rest_.data());
        return result;
    }

    Expression number(bool is_denominator) {
        const double result = digits();
        if (!is_letter(peek())) return result;
        const std::string unit = word();
        const std::optional<double> scale = quantity_of("1 " + unit);
        if (!scale) refuse(fmt::format("\"{}\" is no unit; a product needs a *", unit));
        if (is_denominator) refuse("write a fraction with a unit as a decimal");
        return result * *scale;
    }

    Expression operand() {
        if (accept("(")) return closed(sum());
        if (!is_letter(peek()))
            refuse(rest_.empty() ? "it ends too soon" : fmt::format("\"{}\" is not expected", rest_));
        const std::string name = word();
        if (!accept("("))
            return name == "pi" ? Expression(std::numbers::pi) : Expression(binder_(name, value_));
        ++open_calls_;
        std::vector<Expression> arguments{sum()};
        while (accept(",")) arguments.push_back(sum());
        --open_calls_;
        closed({});
        try {
            return {name, std::move(arguments)};
        } catch (const Refusal& refusal) {
            refuse(refusal.what());
        }
    }

    Expression closed(Expression inside) {
        if (!accept(")")) refuse("a bracket is not closed");
        return inside;
    }

    const text::Value& value_;
    const Binder& binder_;
    std::string text_;
    std::string_view rest_;
    int open_calls_ = 0;  ///< In a call a comma parts the arguments, and elsewhere it marks decimals.
};

}  // namespace

Expression read_expression(const text::Value& value, const Binder& binder) {
    if (value.type != text::Value::Type::string) return value.as_number();
    if (value.string.find_first_of("0123456789") < value.string.find_first_not_of("+-., 0123456789"))
        if (const std::optional<double> quantity = quantity_of(value.string)) return *quantity;
    Parser parser(value, binder);
    Expression result = parser.sum();
    parser.finish();
    return result;
}

std::vector<Expression> read_expressions(const text::Value& value, std::size_t count, const Binder& binder) {
    if (value.as_array().size() != count)
        value.refuse(
            fmt::format("{} needs {} numbers{}", value.key, count,
                        value.items.size() > count ? "; in a list, write decimals with a point" : ""));
    std::vector<Expression> expressions;
    for (const text::Value& item : value.items) expressions.push_back(read_expression(item, binder));
    return expressions;
}

Condition read_condition(const text::Value& value, const Binder& binder) {
    Parser parser(value, binder);
    Condition condition;
    condition.left = parser.sum();
    condition.comparison = parser.comparison();
    condition.right = parser.sum();
    condition.text = value.string;
    parser.finish();
    return condition;
}

bool is_plain_name(std::string_view name) {
    return !name.empty() && is_letter(name.front()) && name != "pi" &&
           std::ranges::all_of(name, [](char c) { return is_letter(c) || is_digit(c); });
}

}  // namespace unmill::design
