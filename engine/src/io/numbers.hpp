#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace patchloom {

/// With a decimal point or comma, whatever the locale. It may be NaN or infinite.
std::optional<double> parse_number(std::string_view text);

/// Reads one file's coordinates, and watches that it keeps to one decimal mark: in a file that
/// used both, one of them would be grouping thousands.
class CoordinateReader {
public:
    double read(std::string_view text, std::size_t line);

    /// Set if every comma in the file could as well have grouped thousands.
    [[nodiscard]] std::optional<std::string> doubt() const;

private:
    struct Sighting {
        std::string text;
        std::size_t line = 0;
    };

    Sighting first_point_;
    Sighting first_comma_;
    bool comma_is_surely_decimal_ = false;
};

}  // namespace patchloom
