#include "io/station_table.hpp"

#include <algorithm>
#include <map>

#include <glm/trigonometric.hpp>

#include "core/file_errors.hpp"
#include "core/paths.hpp"
#include "core/size_checks.hpp"
#include "core/strings.hpp"
#include "core/text_file.hpp"
#include "io/heading.hpp"
#include "io/numbers.hpp"
#include "io/table_row.hpp"
#include "patchloom/io/read.hpp"

namespace patchloom {
namespace {

enum class Field { span, chord, twist, aft, up, pivot, airfoil, name };

std::optional<Field> field_of(const Heading& heading) {
    static const std::map<std::string, Field> titles{{"span", Field::span},
                                                     {"y", Field::span},
                                                     {"yle", Field::span},
                                                     {"r", Field::span},
                                                     {"radius", Field::span},
                                                     {"chord", Field::chord},
                                                     {"twist", Field::twist},
                                                     {"incidence", Field::twist},
                                                     {"ainc", Field::twist},
                                                     {"x", Field::aft},
                                                     {"xle", Field::aft},
                                                     {"dx", Field::aft},
                                                     {"xoffset", Field::aft},
                                                     {"offsetx", Field::aft},
                                                     {"offset", Field::aft},
                                                     {"z", Field::up},
                                                     {"zle", Field::up},
                                                     {"dz", Field::up},
                                                     {"zoffset", Field::up},
                                                     {"offsetz", Field::up},
                                                     {"yoffset", Field::up},
                                                     {"offsety", Field::up},
                                                     {"dy", Field::up},
                                                     {"pivot", Field::pivot},
                                                     {"pitchaxis", Field::pivot},
                                                     {"airfoil", Field::airfoil},
                                                     {"aerofoil", Field::airfoil},
                                                     {"foil", Field::airfoil},
                                                     {"naca", Field::airfoil},
                                                     {"profile", Field::airfoil},
                                                     {"station", Field::name},
                                                     {"section", Field::name},
                                                     {"name", Field::name}};
    // Without a unit of length, these two could as well be angles.
    if (heading.metres() > 0 && (heading.name == "sweep" || heading.name == "dihedral")) {
        return heading.name == "sweep" ? Field::aft : Field::up;
    }
    auto known = titles.find(heading.name + (heading.words.size() > 1 ? heading.words[1] : ""));
    known = known != titles.end() ? known : titles.find(heading.name);
    return known != titles.end() ? std::optional(known->second) : std::nullopt;
}

struct StationHeader {
    std::vector<std::string_view> cells;
    char separator = ',';
    std::size_t line = 0;

    [[nodiscard]] std::optional<std::size_t> column(Field field) const {
        const auto found =
            std::ranges::find(cells, std::optional(field),
                              [](std::string_view cell) { return field_of(Heading(cell)); });
        return found != cells.end() ? std::optional<std::size_t>(found - cells.begin())
                                    : std::nullopt;
    }
};

/// The last line above the numbers that names a chord and a span.
std::optional<StationHeader> find_station_header(std::string_view text) {
    const auto is_number = [](std::string_view cell) { return parse_number(cell).has_value(); };
    std::optional<StationHeader> header;
    for (Lines lines(text); lines.next();) {
        const bool is_comment = trimmed(lines.text()).starts_with('#');
        const std::string_view line = is_comment ? trimmed(lines.text()).substr(1) : lines.text();
        for (const char separator : table_separators) {
            const StationHeader row{split_row(line, separator), separator, lines.number()};
            const auto numbers = std::ranges::count_if(row.cells, is_number);
            if (numbers == 0 && row.column(Field::chord) && row.column(Field::span)) {
                header = row;
                break;
            }
            if (!is_comment && numbers >= 2 && 2 * numbers >= std::ssize(row.cells)) {
                return header;
            }
        }
    }
    return header;
}

struct StationRow {
    std::vector<std::string_view> cells;
    std::size_t line = 0;

    [[nodiscard]] std::string_view cell(std::optional<std::size_t> column) const {
        return column && *column < cells.size() ? cells[*column] : std::string_view();
    }
};

std::vector<StationRow> rows_below(const StationHeader& header, std::string_view text) {
    std::vector<StationRow> rows;
    for (Lines lines(text); lines.next();) {
        StationRow row{split_row(lines.text(), header.separator), lines.number()};
        if (row.line <= header.line || row.cells.empty() ||
            trimmed(lines.text()).starts_with('#')) {
            continue;
        }
        // Between blanks, "NACA 2412" is two cells.
        const auto word = std::ranges::find(row.cells, "naca", lower_case);
        if (row.cells.size() > header.cells.size() && header.separator == ' ' &&
            word != row.cells.end()) {
            row.cells.erase(word);
        }
        rows.push_back(std::move(row));
    }
    return rows;
}

/// A table of points may note each section's chord too.
bool lists_points(const StationHeader& header, std::span<const StationRow> rows) {
    const auto has_axis = [&](std::string_view axis) {
        return std::ranges::any_of(header.cells,
                                   [&](auto cell) { return Heading(cell).axis() == axis; });
    };
    const auto is_same_section = [&, name = header.column(Field::name),
                                  foil = header.column(Field::airfoil)](const auto& a,
                                                                        const auto& b) {
        return name ? a.cell(name) == b.cell(name) || b.cell(name).empty()
                    : Heading(header.cells[foil.value_or(0)]).name == "profile" &&
                          a.cell(foil) == b.cell(foil);
    };
    return has_axis("x") && has_axis("y") && has_axis("z") &&
           (!header.column(Field::airfoil) ||
            std::ranges::adjacent_find(rows, is_same_section) != rows.end());
}

class StationReader {
public:
    StationReader(const StationHeader& header, std::filesystem::path folder,
                  std::vector<std::string>& warnings)
        : header_(header), folder_(std::move(folder)), warnings_(warnings) {
        for (std::size_t i = 0; i < header.cells.size(); ++i) {
            const Heading heading(header.cells[i]);
            const std::optional<Field> field = field_of(heading);
            if (!field && (heading.name == "sweep" || heading.name == "dihedral")) {
                fail_at(header.line,
                        "'{}' may be an angle; give the leading edge's x and z instead",
                        excerpt(header.cells[i]));
            }
            if (field && !columns_.try_emplace(*field, i, heading).second) {
                fail_at(header.line, "'{}' and '{}' mean the same",
                        excerpt(header.cells[columns_.at(*field).first]), excerpt(header.cells[i]));
            }
            if (!field && !heading.name.empty()) {
                warnings.push_back(fmt::format("line {}: the column '{}' was not used", header.line,
                                               excerpt(header.cells[i])));
            }
        }
        if (!columns_.contains(Field::airfoil)) {
            fail_at(header.line, "the header has no airfoil column");
        }
        for (const auto& [field, column] : columns_) {
            metres_ = metres_ > 0 ? metres_ : column.second.metres();
        }
    }

    /// A row of units under the header adds to the titles.
    bool take_as_units(const StationRow& row) {
        if (std::ranges::any_of(row.cells,
                                [](auto cell) { return std::ranges::any_of(cell, is_digit); })) {
            return false;
        }
        for (auto& [field, column] : columns_) {
            column.second =
                Heading(fmt::format("{} {}", header_.cells[column.first], row.cell(column.first)));
            metres_ = metres_ > 0 ? metres_ : column.second.metres();
        }
        return true;
    }

    Station read(const StationRow& row) {
        if (row.cells.size() > header_.cells.size() ||
            (header_.separator == ' ' && row.cells.size() < header_.cells.size())) {
            fail_at(row.line, "the table has {} columns, but this row has {}", header_.cells.size(),
                    row.cells.size());
        }
        warn_of_summary(text(row, Field::name), row.line, warnings_);
        const double twist = number(row, Field::twist, 0);
        const bool in_radians = columns_.contains(Field::twist) &&
                                columns_.at(Field::twist).second.words.back().starts_with("rad");
        Station station{airfoil(row),
                        number(row, Field::span),
                        number(row, Field::chord),
                        in_radians ? glm::degrees(twist) : twist,
                        {number(row, Field::aft, 0), number(row, Field::up, 0)},
                        number(row, Field::pivot, Station().pivot),
                        excerpt(text(row, Field::name))};
        if (station.chord < 0) {
            fail_at(row.line, "a chord cannot be negative");
        }
        if (station.pivot < -1 || station.pivot > 2) {
            fail_at(row.line, "the pivot is a share of the chord, such as 0.25");
        }
        return station;
    }

    [[nodiscard]] std::optional<std::string> doubt() const {
        return header_.separator == ';' ? std::nullopt : numbers_.doubt();
    }

private:
    [[nodiscard]] std::string_view text(const StationRow& row, Field field) const {
        return columns_.contains(field) ? row.cell(columns_.at(field).first) : std::string_view();
    }

    double number(const StationRow& row, Field field, std::optional<double> otherwise = {}) {
        if (text(row, field).empty()) {
            if (!otherwise) {
                fail_at(row.line, "this row has no {}", field == Field::span ? "span" : "chord");
            }
            return *otherwise;
        }
        const double unit = columns_.at(field).second.metres();
        return numbers_.read(text(row, field), row.line) * (unit > 0 ? unit / metres_ : 1);
    }

    /// An empty cell repeats the one above.
    const Airfoil& airfoil(const StationRow& row) {
        last_airfoil_ =
            text(row, Field::airfoil).empty() ? last_airfoil_ : text(row, Field::airfoil);
        if (last_airfoil_.empty()) {
            fail_at(row.line, "this row names no airfoil");
        }
        const auto [known, is_new] = airfoils_.try_emplace(last_airfoil_);
        if (is_new) {
            known->second = load_airfoil(std::string(last_airfoil_), row.line);
        }
        return known->second;
    }

    Airfoil load_airfoil(std::string name, std::size_t line) {
        std::ranges::replace(name, '\\', '/');
        for (const std::string& file :
             {name, name + ".dat", lower_case(name), lower_case(name) + ".dat"}) {
            if (std::error_code unknown;
                std::filesystem::is_regular_file(folder_ / path_of_text(file), unknown)) {
                const Result<Airfoil> read = read_airfoil(folder_ / path_of_text(file));
                for (const std::string& warning : read.warnings()) {
                    warnings_.push_back(excerpt(file) + ": " + warning);
                }
                return value_or_fail(read);
            }
        }
        // A spreadsheet saves 0012 as 12.
        const bool lost_zeros = name.size() < 3 && std::ranges::all_of(name, is_digit);
        const Result<Airfoil> formula =
            naca_airfoil(std::string(lost_zeros ? 4 - name.size() : 0, '0') + name);
        if (!formula) {
            fail_at(line, "there is no airfoil file '{}', and {}", excerpt(name),
                    formula.error().message);
        }
        return *formula;
    }

    const StationHeader& header_;
    std::filesystem::path folder_;
    std::vector<std::string>& warnings_;
    std::map<Field, std::pair<std::size_t, Heading>> columns_;
    double metres_ = 0;  // Of the first column that has a unit; the others are converted to it.
    CoordinateReader numbers_;
    std::map<std::string_view, Airfoil> airfoils_;
    std::string_view last_airfoil_;
};

}  // namespace

std::optional<std::vector<Station>> read_station_table(std::string_view text,
                                                       const std::filesystem::path& folder,
                                                       std::vector<std::string>& warnings) {
    const std::optional<StationHeader> header = find_station_header(text);
    const std::vector<StationRow> rows =
        header ? rows_below(*header, text) : std::vector<StationRow>();
    if (!header || lists_points(*header, rows)) {
        return std::nullopt;
    }
    StationReader reader(*header, folder, warnings);
    std::vector<Station> stations;
    std::uint64_t point_count = 0;
    for (const StationRow& row : rows) {
        if (row.cells != header->cells && !(&row == rows.data() && reader.take_as_units(row))) {
            point_count += stations.emplace_back(reader.read(row)).airfoil.points.size();
            check_model_size(point_count, 0);
        }
    }
    if (const std::optional<std::string> doubt = reader.doubt()) {
        warnings.push_back(*doubt);
    }
    return stations;
}

}  // namespace patchloom
