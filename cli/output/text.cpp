#include "cli/output/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace unmill::cli {
namespace {

std::size_t characters_in(std::string_view utf8) {
    return std::ranges::count_if(utf8, [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

std::string decimal(double number, int decimals) {
    std::string text = fmt::format("{:.{}f}", number, decimals);
    if (text.find('.') != std::string::npos) {
        text.erase(text.find_last_not_of('0') + 1);
        if (text.back() == '.') text.pop_back();
    }
    return text == "-0" ? "0" : text;
}

std::string amount(double number) {
    return std::abs(number) >= 100 || number == 0 ? decimal(number, 0) : fmt::format("{:.3g}", number);
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string>& items, std::size_t most) {
    std::string text;
    for (std::size_t i = 0; i < std::min(items.size(), most); ++i) {
        if (i > 0) text += ", ";
        text += items[i];
    }
    if (items.size() > most) text += fmt::format(" and {} more", items.size() - most);
    return text;
}

TextTable::TextTable(std::vector<Column> columns) : columns_(std::move(columns)) {
    std::vector<std::string> headings(columns_.size());
    std::ranges::transform(columns_, headings.begin(), &Column::heading);
    if (!std::ranges::all_of(headings, &std::string::empty)) add_row(std::move(headings));
}

void TextTable::add_row(std::vector<std::string> cells) {
    cells.resize(columns_.size());
    rows_.push_back({std::move(cells)});
}

void TextTable::add_title(std::string title) { rows_.push_back({{}, std::move(title)}); }

std::string TextTable::text() const {
    std::vector<std::size_t> widths(columns_.size());
    std::string_view indent;
    for (const Row& row : rows_) {
        if (row.cells.empty()) indent = "  ";
        for (std::size_t i = 0; i < row.cells.size(); ++i)
            widths[i] = std::max(widths[i], characters_in(row.cells[i]));
    }
    std::string text;
    for (const Row& row : rows_) {
        text += row.cells.empty() ? "  " + row.title : std::string(indent);
        for (std::size_t i = 0; i < row.cells.size(); ++i) {
            const std::string padding(widths[i] - characters_in(row.cells[i]), ' ');
            text += "  ";
            text += columns_[i].flush_right ? padding + row.cells[i] : row.cells[i] + padding;
        }
        text.erase(text.find_last_not_of(' ') + 1);
        text += '\n';
    }
    return text;
}

}  // namespace unmill::cli
