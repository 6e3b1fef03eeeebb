#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "views/design/format/dual.h"
#include "views/text/toml.h"

namespace unmill::design {

/// A variable, face or datum of an item of a model. With no item, it is that of the feature at hand.
struct Reference {
    std::string item, name;

    /// Parts `hole.left.distance` at its first dot.
    static Reference from(const std::string& dotted);
    std::string text() const { return item.empty() || name.empty() ? item + name : item + "." + name; }
    bool operator==(const Reference&) const = default;
};

/// An immutable formula, which gives derivatives as well as values. Angles are degrees.
class Expression {
public:
    using Lookup = std::function<Dual(const Reference&)>;

    Expression(double number = 0) : number_(number) {}
    explicit Expression(Reference variable);
    /// An operator's sign or a function's name. Throws Refusal for an unknown one, or the wrong arguments.
    Expression(std::string_view function, std::vector<Expression> arguments);

    /// Its value, if it has no variables.
    std::optional<double> constant() const { return term_ ? std::nullopt : std::optional(number_); }
    Dual evaluate(const Lookup& lookup) const;
    /// Whether the two are written alike.
    bool operator==(const Expression& other) const;

private:
    struct Term;

    double number_ = 0;
    std::shared_ptr<const Term> term_;
};

inline Expression operator+(const Expression& a, const Expression& b) { return {"+", {a, b}}; }
inline Expression operator-(const Expression& a, const Expression& b) { return {"-", {a, b}}; }
inline Expression operator*(const Expression& a, const Expression& b) { return {"*", {a, b}}; }
inline Expression operator/(const Expression& a, const Expression& b) { return {"/", {a, b}}; }

/// An equation or an inequality.
struct Condition {
    enum class Comparison { equal, less, at_most, greater, at_least };

    Expression left, right;
    Comparison comparison = Comparison::equal;
    std::string text;
    std::string key = {};  ///< Of a sketch's constraint: its path in the table that has the sketch.

    bool is_equation() const { return comparison == Comparison::equal; }
    bool holds(const Expression::Lookup& lookup) const;
};

/// Says what a name in `where` stands for, or refuses it.
using Binder = std::function<Reference(const std::string& name, const text::Value& where)>;

// These throw Refusal, with the line.

/// From a number, or from text such as `base.height / 3 + 0.1 in`.
Expression read_expression(const text::Value& value, const Binder& binder);
/// From a list of just so many.
std::vector<Expression> read_expressions(const text::Value& value, std::size_t count, const Binder& binder);
Condition read_condition(const text::Value& value, const Binder& binder);

/// Whether an expression can hold it: letters, digits and underscores, with no digit first.
bool is_plain_name(std::string_view name);

}  // namespace unmill::design
