#include "views/design/format/specify.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "views/design/format/expression.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

/// Calls `visit` with each value below a table that is no table itself, and its dotted path.
void for_each_leaf(const Value& table, const std::string& prefix,
                   const std::function<void(const std::string&, const Value&)>& visit) {
    for (const Value& item : table.as_table()) {
        if (item.type == Value::Type::table)
            for_each_leaf(item, prefix + item.key + ".", visit);
        else
            visit(prefix + item.key, item);
    }
}

/// One or two letters and a grade, as `H7` and `js12` are.
bool is_fit(const std::string& word) {
    const auto grade = std::ranges::find_if_not(word, [](unsigned char c) { return std::isalpha(c) != 0; });
    const auto is_short = [](std::ptrdiff_t length) { return length == 1 || length == 2; };
    return is_short(grade - word.begin()) && is_short(word.end() - grade) &&
           std::all_of(grade, word.end(), [](unsigned char c) { return std::isdigit(c) != 0; });
}

SizeTolerance tolerance_of(const std::string& size, const Value& value) {
    if (value.type == Value::Type::string && is_fit(value.string)) return {size, 0, 0, 0, value.string};
    const Binder no_names = [](const std::string& name, const Value& where) -> Reference {
        where.refuse(
            fmt::format("a tolerance is a number, [lower, upper] or a fit such as H7, and not \"{}\"", name));
    };
    if (value.type != Value::Type::array) {
        const double either_way = *read_expression(value, no_names).constant();
        if (!(either_way >= 0)) value.refuse("a tolerance that goes either way must not be negative");
        return {size, 0, 0 - either_way, either_way};
    }
    const std::vector<Expression> limits = read_expressions(value, 2, no_names);
    if (!(*limits[0].constant() <= *limits[1].constant()))
        value.refuse("a tolerance has its lower deviation first");
    return {size, 0, *limits[0].constant(), *limits[1].constant()};
}

Attribute attribute_of(const std::string& name, const Value& value) {
    if (value.type == Value::Type::number) return {name, value.number};
    if (value.type == Value::Type::boolean) return {name, value.as_boolean()};
    return {name, value.type == Value::Type::string ? value.string : written(value)};
}

/// Keeps the list in the order of its keys.
template <class Entry>
void put(std::vector<Entry>& entries, Entry entry, std::string Entry::*key) {
    const auto place = std::ranges::lower_bound(entries, entry.*key, {}, key);
    if (place != entries.end() && (*place).*key == entry.*key)
        *place = std::move(entry);
    else
        entries.insert(place, std::move(entry));
}

}  // namespace

void amend(Specification& specification, const Value& table, const std::vector<std::string>& sizes) {
    if (const Value* tolerances = table.find("tolerances"))
        for_each_leaf(*tolerances, "", [&](const std::string& size, const Value& value) {
            if (std::ranges::find(sizes, size) == sizes.end())
                value.refuse("a tolerance names an " + text::unknown_name("parameter", size, sizes));
            put(specification.tolerances, tolerance_of(size, value), &SizeTolerance::parameter);
        });
    if (const Value* attributes = table.find("attributes"))
        for_each_leaf(*attributes, "", [&](const std::string& name, const Value& value) {
            put(specification.attributes, attribute_of(name, value), &Attribute::name);
        });
}

}  // namespace unmill::design
