#include "io/heading.hpp"

#include <algorithm>
#include <array>

#include "core/strings.hpp"

namespace patchloom {

Heading::Heading(std::string_view cell) {
    const auto is_word = [](char c) {
        return (c >= 'a' && c <= 'z') || is_digit(c) || (c & 0x80) != 0;
    };
    const std::string text = lower_case(cell);
    for (auto at = std::ranges::find_if(text, is_word); at != text.end();) {
        const auto end = std::find_if_not(at, text.end(), is_word);
        (words.empty() ? name : suffix).append(at, end);
        words.emplace_back(at, end);
        at = std::find_if(end, text.end(), is_word);
    }
}

std::string_view Heading::axis() const {
    constexpr std::array<std::array<std::string_view, 3>, 3> spellings{
        {{"x", "points0", "easting"}, {"y", "points1", "northing"}, {"z", "points2", "elevation"}}};
    constexpr std::array<std::string_view, 8> nouns{"p",        "pt",    "point",      "pos",
                                                    "position", "coord", "coordinate", "location"};
    const std::string both = name + (words.size() > 1 ? words[1] : "");
    for (const auto& [letter, numbered, surveyed] : spellings) {
        const auto names_it = [&, axis = std::string(letter)](std::string_view noun) {
            const std::string noun_first = std::string(noun) + axis;
            return name == noun_first || both == noun_first || name == axis + std::string(noun);
        };
        if (name == letter || both == numbered || name == surveyed ||
            std::ranges::any_of(nouns, names_it)) {
            return letter;
        }
    }
    return {};
}

double Heading::metres() const {
    constexpr std::array<std::pair<std::string_view, double>, 8> units{{{"m", 1},
                                                                        {"cm", 0.01},
                                                                        {"mm", 0.001},
                                                                        {"in", 0.0254},
                                                                        {"inch", 0.0254},
                                                                        {"inches", 0.0254},
                                                                        {"ft", 0.3048},
                                                                        {"feet", 0.3048}}};
    for (const auto& [unit, length] : units) {
        if (words.size() > 1 && words.back() == unit) {
            return length;
        }
    }
    return 0;
}

}  // namespace patchloom
