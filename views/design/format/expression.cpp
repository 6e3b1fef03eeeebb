#include "views/design/format/expression.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "brep/refusal.h"
#include "views/design/format/precision.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

constexpr double degree = std::numbers::pi / 180;

struct Function {
    std::string_view name;
    std::size_t arity;
    Dual (*apply)(const Dual& a, const Dual& b);
};

Dual power(const Dual& a, const Dual& b) {
    const double value = std::pow(a.value, b.value);
    return chain(value, a, b.value * std::pow(a.value, b.value - 1), b, value * std::log(a.value));
}

Dual root(const Dual& a, const Dual& /*b*/) {
    const double value = std::sqrt(a.value);
    return chain(value, a, value > 0 ? 0.5 / value : 0);
}

Dual sine(const Dual& a, const Dual& /*b*/) {
    return chain(std::sin(a.value * degree), a, degree * std::cos(a.value * degree));
}

Dual cosine(const Dual& a, const Dual& /*b*/) {
    return chain(std::cos(a.value * degree), a, -degree * std::sin(a.value * degree));
}

Dual bearing(const Dual& y, const Dual& x) {
    const double scale = degree * (x.value * x.value + y.value * y.value);
    return chain(std::atan2(y.value, x.value) / degree, y, x.value / scale, x, -y.value / scale);
}

Dual complement(const Dual& a) { return root(Dual{1} - a * a, {}); }

constexpr std::size_t operator_count = 5;
constexpr std::array<Function, 17> functions{{
    {"+", 2, [](const Dual& a, const Dual& b) { return a + b; }},
    {"-", 2, [](const Dual& a, const Dual& b) { return a - b; }},
    {"*", 2, [](const Dual& a, const Dual& b) { return a * b; }},
    {"/", 2, [](const Dual& a, const Dual& b) { return a / b; }},
    {"^", 2, power},
    {"sqrt", 1, root},
    {"abs", 1, [](const Dual& a, const Dual&) { return std::copysign(1.0, a.value) * a; }},
    {"sign", 1, [](const Dual& a, const Dual&) { return Dual{std::copysign(1.0, a.value)}; }},
    {"min", 2, [](const Dual& a, const Dual& b) { return b.value < a.value ? b : a; }},
    {"max", 2, [](const Dual& a, const Dual& b) { return b.value > a.value ? b : a; }},
    {"sin", 1, sine},
    {"cos", 1, cosine},
    {"tan", 1, [](const Dual& a, const Dual& b) { return sine(a, b) / cosine(a, b); }},
    {"asin", 1, [](const Dual& a, const Dual&) { return bearing(a, complement(a)); }},
    {"acos", 1, [](const Dual& a, const Dual&) { return bearing(complement(a), a); }},
    {"atan", 1, [](const Dual& a, const Dual&) { return bearing(a, {1}); }},
    {"atan2", 2, bearing},
}};

const Function& function_named(std::string_view name) {
    const auto* found = std::ranges::find(functions, name, &Function::name);
    if (found != functions.end()) return *found;
    std::vector<std::string> known;
    for (std::size_t i = operator_count; i < functions.size(); ++i) known.emplace_back(functions[i].name);
    throw Refusal(RefusalKind::bad_request, text::unknown_name("function", name, known));
}

}  // namespace

Dual chain(double value, const Dual& a, double rate_a, const Dual& b, double rate_b) {
    Dual result{value};
    auto first = a.slopes.begin(), second = b.slopes.begin();
    while (first != a.slopes.end() || second != b.slopes.end()) {
        const bool in_a =
            first != a.slopes.end() && (second == b.slopes.end() || first->unknown <= second->unknown);
        const bool in_b = second != b.slopes.end() && (!in_a || first->unknown == second->unknown);
        Dual::Slope slope{in_a ? first->unknown : second->unknown, 0};
        if (in_a) slope.rate += rate_a * (first++)->rate;
        if (in_b) slope.rate += rate_b * (second++)->rate;
        if (slope.rate != 0) result.slopes.push_back(slope);
    }
    return result;
}

Reference Reference::from(const std::string& dotted) {
    const std::size_t dot = dotted.find('.');
    return {dotted.substr(0, dot), dot == std::string::npos ? "" : dotted.substr(dot + 1)};
}

struct Expression::Term {
    const Function* function;  ///< None for a variable.
    std::vector<Expression> arguments;
    Reference variable;

    bool operator==(const Term&) const = default;
};

Expression::Expression(Reference variable)
    : term_(std::make_shared<const Term>(Term{nullptr, {}, std::move(variable)})) {}

Expression::Expression(std::string_view function, std::vector<Expression> arguments) {
    const Function& found = function_named(function);
    if (arguments.size() != found.arity)
        throw Refusal(
            RefusalKind::bad_request,
            fmt::format("{} takes {}", function, found.arity == 1 ? "one argument" : "two arguments"));
    if (arguments.front().constant() && arguments.back().constant()) {
        number_ = found.apply({arguments.front().number_}, {arguments.back().number_}).value;
    } else {
        term_ = std::make_shared<const Term>(Term{&found, std::move(arguments), {}});
    }
}

Dual Expression::evaluate(const Lookup& lookup) const {
    if (!term_) return {number_};
    if (term_->function == nullptr) return lookup(term_->variable);
    const std::vector<Expression>& arguments = term_->arguments;
    return term_->function->apply(arguments.front().evaluate(lookup),
                                  arguments.size() > 1 ? arguments.back().evaluate(lookup) : Dual());
}

bool Expression::operator==(const Expression& other) const {
    return term_ && other.term_ ? *term_ == *other.term_ : constant() == other.constant();
}

bool Condition::holds(const Expression::Lookup& lookup) const {
    const double excess = left.evaluate(lookup).value - right.evaluate(lookup).value;
    switch (comparison) {
        case Comparison::equal: return std::abs(excess) <= slack;
        case Comparison::less: return excess < -slack;
        case Comparison::at_most: return excess <= slack;
        case Comparison::greater: return excess > slack;
        case Comparison::at_least: return excess >= -slack;
    }
    return false;
}

}  // namespace unmill::design
