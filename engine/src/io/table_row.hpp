#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace patchloom {

/// In the order to try them. A space stands for any run of spaces and tabs.
inline constexpr std::array table_separators{'\t', ';', '|', ',', ' '};

/// A row's cells, without their quotes and padding, and without any empty ones at the end.
std::vector<std::string_view> split_row(std::string_view row, char separator);

/// A spreadsheet's row of totals becomes one more section, so the user must hear of it.
void warn_of_summary(std::string_view label, std::size_t line, std::vector<std::string>& warnings);

}  // namespace patchloom
