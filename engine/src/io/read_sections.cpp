#include <algorithm>

#include "core/file_errors.hpp"
#include "core/paths.hpp"
#include "core/strings.hpp"
#include "core/text_file.hpp"
#include "io/point_table.hpp"
#include "io/station_table.hpp"
#include "patchloom/io/read.hpp"

namespace patchloom {
namespace {

using Sections = std::vector<Section>;
using Paths = std::vector<std::filesystem::path>;

SectionColumns columns_of(const std::filesystem::path& path, std::string_view text) {
    try {
        return find_section_columns(text);
    } catch (const Failure&) {
        if (lower_case(text_of_path(path.extension())) == ".dat" && read_airfoil(path)) {
            fail(
                ErrorCode::invalid_input,
                "an airfoil has no place in space: name it in a table with the columns span, chord "
                "and airfoil, and loft that");
        }
        throw;
    }
}

/// Pads each run of digits, so that names sort by their numbers.
std::string padded_numbers(const std::filesystem::path& path) {
    constexpr std::size_t width = 20;
    const std::string name = text_of_path(path);
    std::string key;
    for (auto at = name.begin(); at != name.end();) {
        const auto digits = std::find_if(at, name.end(), is_digit);
        const auto end = std::find_if_not(digits, name.end(), is_digit);
        const auto count = static_cast<std::size_t>(end - digits);
        const bool is_fraction =
            digits - name.begin() > 1 && digits[-1] == '.' && is_digit(digits[-2]);
        key.append(at, digits)
            .append(is_fraction ? 0 : width - std::min(width, count), '0')
            .append(digits, end);
        at = end;
    }
    return key;
}

Paths in_numbered_order(Paths paths, std::vector<std::string>& warnings) {
    // Shells sort by bytes, or as a dictionary does, which passes over punctuation.
    const auto letters_of = [](const std::filesystem::path& path) {
        std::string letters = lower_case(text_of_path(path));
        std::erase_if(letters, [](char c) { return !is_digit(c) && (c < 'a' || c > 'z'); });
        return letters;
    };
    if ((std::ranges::is_sorted(paths) || std::ranges::is_sorted(paths, {}, letters_of)) &&
        !std::ranges::is_sorted(paths, {}, padded_numbers) &&
        !std::ranges::is_sorted(paths, std::greater(), padded_numbers)) {
        std::ranges::stable_sort(paths, {}, padded_numbers);
        warnings.emplace_back("the files were taken in the order of the numbers in their names");
    }
    return paths;
}

/// `metres` is the unit of the files before, if any has named one.
Result<Sections> read_one_of_many(const std::filesystem::path& path, double& metres) {
    const std::string text = read_text(path);
    SectionColumns columns = columns_of(path, text);
    if (columns.metres > 0 && metres > 0 && columns.metres != metres) {
        fail_at(columns.first_line - 1,
                "the unit differs from the files before; convert them to one");
    }
    metres = columns.metres > 0 ? columns.metres : metres;
    columns.section = columns.section_is_guess ? std::nullopt : columns.section;
    std::vector<std::string> warnings;
    Sections sections = read_point_table(text, columns, warnings);
    if (!columns.section && sections.size() > 1) {
        if (std::ranges::all_of(sections,
                                [](const Section& block) { return block.points.size() > 2; })) {
            warnings.push_back(
                fmt::format("its {} blocks of rows were joined into one section", sections.size()));
        }
        columns.gaps_part_sections = false;
        std::vector<std::string> repeated;
        sections = read_point_table(text, columns, repeated);
    }
    if (sections.empty()) {
        fail(ErrorCode::invalid_input, "found no points");
    }
    const std::string stem = excerpt(text_of_path(path.stem()));
    for (Section& section : sections) {
        section.name = sections.size() == 1 ? stem : stem + " " + section.name;
    }
    return {std::move(sections), std::move(warnings)};
}

}  // namespace

Result<Sections> read_sections(const std::filesystem::path& path) {
    return guarded_file<Sections>(path, [&]() -> Result<Sections> {
        const std::string text = read_text(path);
        std::vector<std::string> warnings;
        const auto stations = read_station_table(text, path.parent_path(), warnings);
        Sections sections = stations ? wing_sections(*stations)
                                     : read_point_table(text, columns_of(path, text), warnings);
        return {std::move(sections), std::move(warnings)};
    });
}

Result<Sections> read_section_files(std::span<const std::filesystem::path> paths) {
    return guarded<Sections>([&]() -> Result<Sections> {
        std::vector<std::string> warnings;
        Sections all;
        double metres = 0;
        for (const std::filesystem::path& path :
             in_numbered_order({paths.begin(), paths.end()}, warnings)) {
            Result<Sections> read =
                guarded_file<Sections>(path, [&] { return read_one_of_many(path, metres); });
            for (const std::string& warning : read.warnings()) {
                warnings.push_back(
                    Error{.message = warning, .file = text_of_path(path)}.describe());
            }
            std::ranges::move(value_or_fail(std::move(read)), std::back_inserter(all));
        }
        return {std::move(all), std::move(warnings)};
    });
}

}  // namespace patchloom
