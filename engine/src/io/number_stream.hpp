#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include <glm/vec3.hpp>

#include "core/text_file.hpp"
#include "io/numbers.hpp"

namespace patchloom {

/// The numbers of a patch file, in order, parted by spaces, tabs, commas or semicolons.
/// Comments, empty rows and a title above the first number are passed over.
class NumberStream {
public:
    explicit NumberStream(std::string_view text);

    [[nodiscard]] bool at_end() const { return next_ == words_.size(); }

    /// Of the next number, or at the end of the last.
    [[nodiscard]] std::size_t line() const { return line_; }
    [[nodiscard]] std::size_t left_on_line() const { return words_.size() - next_; }

    /// `what` names it in a message, as in "a degree".
    std::uint64_t whole_number(std::string_view what);

    /// Three numbers on one line.
    glm::dvec3 point();

    [[nodiscard]] const CoordinateReader& coordinates() const { return coordinates_; }

private:
    void next_line();
    void advance(std::size_t count);

    Lines lines_;
    std::size_t line_ = 0;
    std::vector<std::string_view> words_;
    std::size_t next_ = 0;
    CoordinateReader coordinates_;
};

}  // namespace patchloom
