#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace patchloom {

/// A column's title as lower-case words. "X (mm)", "x_mm" and "x [mm]" are all the name "x" with
/// the suffix "mm".
struct Heading {
    explicit Heading(std::string_view cell);

    /// "x", "y" or "z" for a title such as "Position X", "Points:0" or "Easting"; else empty.
    [[nodiscard]] std::string_view axis() const;

    /// Of the unit that the title ends in; 0 if it ends in none that is known.
    [[nodiscard]] double metres() const;

    std::vector<std::string> words;
    std::string name;
    std::string suffix;
};

}  // namespace patchloom
