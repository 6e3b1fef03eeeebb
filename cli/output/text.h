#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace unmill::cli {

/// With at most so many decimals, and no zeros at the end: "6.6", "40".
std::string decimal(double number, int decimals = 3);

/// An area or a volume, to the nearest whole unit; a small one to three digits.
std::string amount(double number);

/// "1 hole", "4 holes".
std::string counted(std::size_t count, std::string_view noun);

/// The items with commas between them. Beyond `most`, the rest are only counted.
std::string listed(const std::vector<std::string>& items, std::size_t most = 8);

/// Columns of text, as wide as their widest cell.
class TextTable {
public:
    struct Column {
        std::string heading;
        bool flush_right = false;
    };

    explicit TextTable(std::vector<Column> columns);

    void add_row(std::vector<std::string> cells);
    /// A line of its own, which stands out to the left and has no effect on the widths.
    void add_title(std::string title);
    /// Indented by two spaces; by four below titles. Without headings if they are all empty.
    std::string text() const;

private:
    struct Row {
        std::vector<std::string> cells;
        std::string title = {};
    };

    std::vector<Column> columns_;
    std::vector<Row> rows_;
};

}  // namespace unmill::cli
