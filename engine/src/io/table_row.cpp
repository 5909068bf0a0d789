#include "io/table_row.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/strings.hpp"

namespace patchloom {
namespace {

std::string_view unquoted(std::string_view cell) {
    cell = trimmed(cell);
    if (cell.size() >= 2 && (cell.front() == '"' || cell.front() == '\'') &&
        cell.back() == cell.front()) {
        return trimmed(cell.substr(1, cell.size() - 2));
    }
    return cell;
}

std::size_t cell_end(std::string_view row, char separator) {
    const bool by_blanks = separator == ' ';
    // A quote inside a cell, such as an inch mark, opens nothing.
    const std::size_t start = row.find_first_not_of(' ');
    const bool may_quote = start != std::string_view::npos && row[start] == '"';
    bool in_quotes = false;
    for (std::size_t i = 0; i < row.size(); ++i) {
        in_quotes ^= may_quote && row[i] == '"';
        if (in_quotes || (by_blanks ? !is_blank(row[i]) : row[i] != separator)) {
            continue;
        }
        // "x (mm)" is one cell.
        if (!by_blanks ||
            !(row.substr(i + 1).starts_with('(') || row.substr(i + 1).starts_with('['))) {
            return i;
        }
    }
    return row.size();
}

}  // namespace

std::vector<std::string_view> split_row(std::string_view row, char separator) {
    std::vector<std::string_view> cells;
    const auto padding_removed = [&](std::string_view text) {
        return separator == ' ' ? trimmed(text) : text;
    };
    for (row = padding_removed(row); !row.empty(); row = padding_removed(row)) {
        const std::size_t end = cell_end(row, separator);
        cells.push_back(unquoted(row.substr(0, end)));
        row.remove_prefix(std::min(row.size(), end + 1));
    }
    while (!cells.empty() && cells.back().empty()) {
        cells.pop_back();
    }
    return cells;
}

void warn_of_summary(std::string_view label, std::size_t line, std::vector<std::string>& warnings) {
    constexpr std::array words{"total", "totals", "subtotal", "grand total", "sum", "average"};
    if (std::ranges::find(words, lower_case(label.substr(0, label.find(':')))) != words.end()) {
        warnings.push_back(fmt::format(
            "line {}: '{}' was taken for a section; delete the row if it sums up the others", line,
            excerpt(label)));
    }
}

}  // namespace patchloom
