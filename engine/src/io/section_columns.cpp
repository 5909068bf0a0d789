#include "io/section_columns.hpp"

#include <algorithm>

#include "core/file_errors.hpp"
#include "core/strings.hpp"
#include "core/text_file.hpp"
#include "io/heading.hpp"
#include "io/numbers.hpp"
#include "io/table_row.hpp"

namespace patchloom {
namespace {

using Cells = std::vector<std::string_view>;

constexpr std::array<std::string_view, 3> axis_names{"x", "y", "z"};

// The likeliest first, since a table may have several.
constexpr std::array<std::string_view, 9> section_names{
    "section", "sections", "sec", "station", "profile", "slice", "rib", "curve", "row"};

std::optional<std::size_t> find_column(const std::vector<Heading>& headings, std::string_view name,
                                       std::size_t line) {
    const bool has_plain_name = std::ranges::find(headings, name, &Heading::name) != headings.end();
    const auto named = [&](const Heading& heading) {
        return (has_plain_name ? heading.name : heading.axis()) == name;
    };
    if (std::count_if(headings.begin(), headings.end(), named) > 1) {
        fail_at(line, "more than one column is called {}", name);
    }
    const auto found = std::find_if(headings.begin(), headings.end(), named);
    if (found == headings.end()) {
        return std::nullopt;
    }
    return found - headings.begin();
}

std::size_t axes_named(const Cells& cells) {
    return static_cast<std::size_t>(
        std::count_if(axis_names.begin(), axis_names.end(), [&](std::string_view axis) {
            return std::any_of(cells.begin(), cells.end(),
                               [&](std::string_view cell) { return Heading(cell).axis() == axis; });
        }));
}

/// A column that is not named like a section is still taken for it, if it is the only other one.
std::optional<std::size_t> only_other_column(const SectionColumns& columns) {
    std::vector<std::size_t> others;
    for (std::size_t i = 0; i < columns.count; ++i) {
        const std::string name = Heading(columns.header[i]).name;
        const bool counts_points =
            name == "point" || name == "pt" || name == "node" || name == "vertex";
        if (!columns.header[i].empty() && !counts_points && columns.loop != i &&
            std::find(columns.xyz.begin(), columns.xyz.end(), i) == columns.xyz.end()) {
            others.push_back(i);
        }
    }
    return others.size() == 1 ? std::optional(others[0]) : std::nullopt;
}

/// Whatever follows the name of an axis.
std::string unit_in(const Heading& heading) {
    if (heading.name == heading.axis()) {
        return heading.suffix;
    }
    return heading.metres() > 0 ? heading.words.back() : "";
}

struct Row {
    Cells cells;
    char separator = ',';
    std::size_t line = 0;
};

SectionColumns from_header(const Row& row) {
    const std::vector<Heading> headings(row.cells.begin(), row.cells.end());
    SectionColumns columns{.separator = row.separator,
                           .count = row.cells.size(),
                           .loop = find_column(headings, "loop", row.line),
                           .header = row.cells,
                           .first_line = row.line + 1};
    std::optional<std::size_t> with_unit;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const auto column = find_column(headings, axis_names[axis], row.line);
        if (!column) {
            fail_at(row.line, "the header has no {} column", axis_names[axis]);
        }
        columns.xyz[axis] = *column;
        if (unit_in(headings[*column]).empty()) {
            continue;
        }
        if (with_unit && unit_in(headings[*with_unit]) != unit_in(headings[*column])) {
            fail_at(row.line, "'{}' and '{}' are in different units; convert them to one",
                    excerpt(row.cells[*with_unit]), excerpt(row.cells[*column]));
        }
        with_unit = column;
        columns.metres = headings[*column].metres();
    }
    for (const std::string_view name : section_names) {
        columns.section = columns.section ? columns.section : find_column(headings, name, row.line);
    }
    if (!columns.section) {
        columns.section = only_other_column(columns);
        columns.section_is_guess = true;
    }
    return columns;
}

SectionColumns from_numbers(const Row& row) {
    const std::size_t count = row.cells.size();
    if (count != 3 && count != 4) {
        fail_at(
            row.line,
            "cannot tell what these {} columns hold: add a header that names section, x, y and z",
            count);
    }
    return {.separator = row.separator,
            .count = count,
            .xyz = {count - 3, count - 2, count - 1},
            .section = count == 4 ? std::optional<std::size_t>(0) : std::nullopt,
            .section_is_guess = true,
            .first_line = row.line};
}

/// Mostly numbers is enough, so that a first row with a typo is reported, not skipped as a title.
std::optional<Row> as_numbers(const Lines& lines) {
    for (const char separator : table_separators) {
        Cells cells = split_row(lines.text(), separator);
        const auto numbers = std::count_if(cells.begin(), cells.end(), [](std::string_view cell) {
            return parse_number(cell).has_value();
        });
        if (cells.size() >= 3 && numbers + 1 >= std::ssize(cells) - (cells.size() > 3 ? 1 : 0)) {
            return Row{std::move(cells), separator, lines.number()};
        }
    }
    return std::nullopt;
}

/// The way of splitting the line that names the most axes, if that is at least two.
std::optional<Row> as_header(const Lines& lines) {
    std::string_view text = lines.text();
    text.remove_prefix(text.starts_with('#') ? 1 : 0);
    std::optional<Row> best;
    for (const char separator : table_separators) {
        Cells cells = split_row(text, separator);
        if (axes_named(cells) > (best ? axes_named(best->cells) : 1)) {
            best = Row{std::move(cells), separator, lines.number()};
        }
    }
    return best;
}

bool fits(const Row& header, std::string_view first_row) {
    const Cells cells = split_row(first_row, header.separator);
    return cells.size() >= 3 && (header.separator != ' ' || cells.size() == header.cells.size());
}

}  // namespace

SectionColumns find_section_columns(std::string_view text) {
    // A title may mention x, y and z too, so the header is the last such line above the numbers.
    std::optional<Row> header;
    for (Lines lines(text); lines.next();) {
        if (auto named = as_header(lines)) {
            header = std::move(named);
            continue;
        }
        if (trimmed(lines.text()).starts_with('#')) {
            continue;
        }
        const std::optional<Row> numbers = as_numbers(lines);
        if (header && header->separator == ' ' && numbers && !fits(*header, lines.text())) {
            fail_at(header->line,
                    "this looks like a header, but it does not match the {} columns "
                    "of line {}",
                    numbers->cells.size(), numbers->line);
        }
        if (header && (numbers || fits(*header, lines.text()))) {
            return from_header(*header);
        }
        if (numbers) {
            return from_numbers(*numbers);
        }
    }
    fail(ErrorCode::invalid_input, "found no points: expected a table of section, x, y and z");
}

}  // namespace patchloom
