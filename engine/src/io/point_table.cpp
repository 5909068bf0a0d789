#include "io/point_table.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "core/file_errors.hpp"
#include "core/strings.hpp"
#include "core/text_file.hpp"
#include "io/numbers.hpp"
#include "io/table_row.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom {
namespace {

using Cells = std::vector<std::string_view>;

/// "1" and "1.0" are one section, and so are "Root" and "root".
std::string identity_of(std::string_view label) {
    const std::optional<double> number = parse_number(label);
    return number ? fmt::format("{}", *number + 0.0) : lower_case(label);
}

class SectionReader {
public:
    SectionReader(SectionColumns columns, std::vector<std::string>& warnings)
        : columns_(std::move(columns)), warnings_(warnings) {}

    void read_row(std::string_view row, std::size_t line) {
        if (trimmed(row).starts_with('#')) {
            return;
        }
        const Cells cells = split_row(row, columns_.separator);
        if (cells.empty() || trimmed(row).empty() || cells == columns_.header) {
            after_gap_ = true;
            return;
        }
        check_width(cells, line);
        if (sections_.empty() && is_row_of_units(cells)) {
            return;
        }
        glm::dvec3 point(0);
        for (int axis = 0; axis < 3; ++axis) {
            const std::string_view text = cell(cells, columns_.xyz[static_cast<std::size_t>(axis)]);
            if (text.empty()) {
                fail_at(line, "this row has no {}", "xyz"[axis]);
            }
            point[axis] = coordinates_.read(text, line);
        }
        select_section(cells, line);
        loop_of(cells, line).push_back(point);
        after_gap_ = false;
    }

    std::vector<Section> finish() && {
        if (auto doubt = coordinates_.doubt(); doubt && columns_.separator != ';') {
            warnings_.push_back(*std::move(doubt));
        }
        warn_if_out_of_order();
        return std::move(sections_);
    }

private:
    struct Loops {
        std::map<std::string, std::size_t> numbers;
        std::size_t current = 0;
    };

    static std::string_view cell(const Cells& cells, std::size_t column) {
        return column < cells.size() ? cells[column] : std::string_view();
    }

    void check_width(const Cells& cells, std::size_t line) const {
        // Between blanks, a missing cell would shift the rest.
        if (cells.size() > columns_.count ||
            (columns_.separator == ' ' && cells.size() < columns_.count)) {
            fail_at(
                line, "the table has {} columns, but this row has {}{}", columns_.count,
                cells.size(),
                columns_.separator == ',' ? "; a decimal comma needs quotes or semicolons" : "");
        }
    }

    [[nodiscard]] bool is_row_of_units(const Cells& cells) const {
        const std::string_view unit = cell(cells, columns_.xyz[0]);
        return !unit.empty() && !parse_number(unit) &&
               std::none_of(unit.begin(), unit.end(), is_digit) &&
               unit == cell(cells, columns_.xyz[1]) && unit == cell(cells, columns_.xyz[2]) &&
               (!columns_.section || !parse_number(cell(cells, *columns_.section)));
    }

    void select_section(const Cells& cells, std::size_t line) {
        if (!columns_.section) {
            if (after_gap_ && (columns_.gaps_part_sections || sections_.empty())) {
                current_ = sections_.size();
                sections_.emplace_back();
            }
            return;
        }
        // A spreadsheet's merged cell names only its first row.
        const std::string_view label = cell(cells, *columns_.section);
        if (label.empty() && sections_.empty()) {
            fail_at(line, "this row names no section");
        }
        if (label.empty() || label == last_label_) {
            return;
        }
        warn_of_summary(label, line, warnings_);
        last_label_ = label;
        const auto [known, is_new] = numbers_.try_emplace(identity_of(label), sections_.size());
        if (is_new) {
            sections_.push_back({.name = excerpt(label)});
        } else if (known->second != current_ && !interleaved_) {
            interleaved_ = true;
            warnings_.push_back(fmt::format(
                "line {}: section {} resumes after another; rows were gathered by section", line,
                excerpt(label)));
        }
        current_ = known->second;
    }

    std::vector<glm::dvec3>& loop_of(const Cells& cells, std::size_t line) {
        Section& section = sections_[current_];
        if (!columns_.loop) {
            return section.points;
        }
        Loops& loops = loops_[current_];
        if (const std::string label = identity_of(cell(cells, *columns_.loop)); !label.empty()) {
            // Rows before the first label are a loop of their own.
            const std::size_t next = section.points.empty() ? 0 : section.holes.size() + 1;
            loops.current = loops.numbers.try_emplace(label, next).first->second;
        }
        if (loops.current >= limits::current(limits::Kind::loops_per_section)) {
            fail_limit_at(line, "a section can have at most {} loops",
                          limits::current(limits::Kind::loops_per_section));
        }
        section.holes.resize(std::max(section.holes.size(), loops.current));
        return loops.current == 0 ? section.points : section.holes[loops.current - 1];
    }

    void warn_if_out_of_order() {
        std::vector<double> numbers;
        for (const Section& section : sections_) {
            const std::optional<double> number = parse_number(section.name);
            if (!number) {
                return;
            }
            numbers.push_back(*number);
        }
        if (!std::is_sorted(numbers.begin(), numbers.end()) &&
            !std::is_sorted(numbers.rbegin(), numbers.rend())) {
            warnings_.emplace_back(
                "the sections' numbers are out of order; they were taken in the file's order");
        }
    }

    SectionColumns columns_;
    std::vector<std::string>& warnings_;
    CoordinateReader coordinates_;
    std::vector<Section> sections_;
    std::unordered_map<std::string, std::size_t> numbers_;
    std::unordered_map<std::size_t, Loops> loops_;
    std::string_view last_label_;
    std::size_t current_ = 0;
    bool after_gap_ = true;
    bool interleaved_ = false;
};

}  // namespace

std::vector<Section> read_point_table(std::string_view text, const SectionColumns& columns,
                                      std::vector<std::string>& warnings) {
    if (columns.section && columns.section_is_guess && !columns.header.empty()) {
        warnings.push_back(fmt::format("line {}: the column '{}' was taken for the section",
                                       columns.first_line - 1,
                                       excerpt(columns.header[*columns.section])));
    }
    SectionReader reader(columns, warnings);
    for (Lines lines(text); lines.next();) {
        if (lines.number() >= columns.first_line) {
            reader.read_row(lines.text(), lines.number());
        }
    }
    return std::move(reader).finish();
}

}  // namespace patchloom
