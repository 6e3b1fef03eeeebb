#include "brep/step/syntax/parameters.h"

#include <fmt/core.h>

#include <cmath>

#include "brep/step/syntax/text.h"

namespace unmill::step {

std::optional<Parameters> Parameters::of_part(const Records& records, const Record& record, Keyword part) {
    Parameters parameters(records, record);
    for (Keyword type = record.type; type != part;) {
        if (!record.is_complex) return {};
        parameters.pass_to_delimiter(false);
        parameters.at_ = after_blanks(parameters.at_ + 1);
        if (parameters.at_end()) return {};
        type = take_keyword(parameters.at_);
        parameters.pass_blanks();
        parameters.open();
    }
    return parameters;
}

// Brackets are counted, not recursed into, so that no depth of nesting can exhaust the stack.
void Parameters::pass_to_delimiter(bool stop_at_comma) {
    for (std::size_t depth = 0;;) {
        const char c = *at_;
        if (depth == 0 && (c == ')' || (c == ',' && stop_at_comma))) return;
        if (c == ';' || c == 0) refuse_punctuation();
        if (c == '(') ++depth;
        if (c == ')') --depth;
        at_ = c == '\'' ? after_string(at_) : c == '/' ? std::max(after_comment(at_), at_ + 1) : at_ + 1;
    }
}

void Parameters::finish_spaced_value() {
    at_ = after_blanks(at_);
    if (*at_ == ')') return;
    if (*at_ != ',') refuse_punctuation();
    at_ = after_blanks(at_ + 1);
}

void Parameters::pass_value() {
    if (at_end()) refuse_value("a value");
    pass_to_delimiter(true);
}

bool Parameters::omitted() {
    if (*at_ != '$' && *at_ != '*') return false;
    ++at_;
    finish_value();
    return true;
}

double Parameters::real() {
    constexpr double largest = 1e101;  // Systems write 1E100 for infinity; its square is still finite.
    const bool is_typed = *at_ >= 'A';
    if (is_typed) {
        take_keyword(at_);
        pass_blanks();
        open();
    }
    double number = 0;
    if (!take_real(at_, number)) refuse_value("a number");
    if (!(std::abs(number) < largest)) refuse("it holds a number that is too large");
    finish_value();
    if (is_typed) {
        if (!at_end()) refuse_punctuation();
        close();
    }
    return number;
}

int Parameters::integer() {
    constexpr double largest = 1e9;
    const double number = real();
    if (number != std::floor(number) || std::abs(number) > largest)
        refuse(fmt::format("it has {} where a count belongs", number));
    return static_cast<int>(number);
}

bool Parameters::logical() {
    if (at_[0] == '.' && (at_[1] == 'T' || at_[1] == 'F') && at_[2] == '.') {
        const bool value = at_[1] == 'T';
        at_ += 3;
        finish_value();
        return value;
    }
    switch (enumeration()) {
        case "T"_kw:
        case "TRUE"_kw:
        case "U"_kw: return true;
        case "F"_kw:
        case "FALSE"_kw: return false;
        default: refuse("it has another word where .T. or .F. belongs");
    }
}

Keyword Parameters::enumeration() {
    if (*at_ != '.') refuse_value("a word between dots");
    const Keyword word = keyword_of(take_name(++at_));
    if (*at_ != '.') refuse_punctuation();
    ++at_;
    finish_value();
    return word;
}

std::string Parameters::text() {
    if (omitted()) return {};
    if (*at_ != '\'') refuse_value("a string");
    const char* const first = at_ + 1;
    at_ = after_string(at_);
    const char* const last = at_ - 1;
    finish_value();
    return decode_string({first, last});
}

std::vector<const Record*> Parameters::references() {
    std::vector<const Record*> found;
    list([&] {
        if (!omitted()) found.push_back(&reference());
    });
    return found;
}

void Parameters::refuse_type(const Record& found, std::string_view wanted) const {
    refuse(fmt::format("it refers to {} where {} belongs", records_->describe(found), wanted));
}

void Parameters::refuse_value(std::string_view wanted) const {
    refuse(at_end() ? "it has too few parameters"
                    : fmt::format("it has something else where {} belongs", wanted));
}

void Parameters::refuse_missing(std::uint64_t number) const {
    refuse(fmt::format("it refers to #{}, which is not in the file", number));
}

void Parameters::refuse_punctuation() const {
    records_->refuse(*record_, "a comma or a bracket is missing", RefusalKind::syntax);
}

}  // namespace unmill::step
