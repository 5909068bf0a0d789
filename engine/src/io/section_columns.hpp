#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace patchloom {

/// How a table of sections is laid out.
struct SectionColumns {
    char separator = ',';
    std::size_t count = 0;
    std::array<std::size_t, 3> xyz{};
    std::optional<std::size_t> section;
    bool section_is_guess = false;
    bool gaps_part_sections = true;  ///< Where there is no such column.
    std::optional<std::size_t> loop;
    double metres = 0;                     ///< Of the unit, if the header names one.
    std::vector<std::string_view> header;  ///< Empty if there is none.
    std::size_t first_line = 0;            ///< Where the rows of points start.
};

/// From the header, or without one from the first row of numbers. What lies above is a title.
SectionColumns find_section_columns(std::string_view text);

}  // namespace patchloom
