#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/text_file.hpp"
#include "io/numbers.hpp"

namespace patchloom {

/// An OBJ file's statements, without comments, and with lines that end in a backslash joined.
class ObjStatements {
public:
    explicit ObjStatements(std::string_view text) : lines_(text) {}

    bool next();

    /// In lower case.
    [[nodiscard]] const std::string& keyword() const { return keyword_; }
    [[nodiscard]] std::size_t line() const { return line_; }

    /// The words after the keyword. Asking for one that is missing is an error.
    [[nodiscard]] std::size_t size() const { return words_.size(); }
    [[nodiscard]] std::string_view word(std::size_t i) const;
    double number(std::size_t i);

    /// From 0, given that `count` such things have been listed so far. Passes over "/vt/vn".
    [[nodiscard]] std::size_t index(std::size_t i, std::size_t count, std::string_view thing) const;

    /// The same for the "/vt" of that word, if it has one.
    [[nodiscard]] std::optional<std::size_t> texture_index(std::size_t i, std::size_t count) const;

    /// All the words, with a space between each two.
    [[nodiscard]] std::string rest() const;

    [[nodiscard]] const CoordinateReader& numbers() const { return numbers_; }

private:
    struct Word {
        std::string_view text;
        std::size_t line;
    };

    /// Whether the statement goes on.
    bool append_line();
    [[nodiscard]] static std::size_t index_in(const Word& word, std::size_t count,
                                              std::string_view thing);

    Lines lines_;
    std::string keyword_;
    std::size_t line_ = 0;
    std::vector<Word> words_;
    CoordinateReader numbers_;
};

}  // namespace patchloom
