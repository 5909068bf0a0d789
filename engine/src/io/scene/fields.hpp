// Typed values from a scene's JSON. What is wrong is thrown, with its line.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <glm/mat4x4.hpp>

#include "io/scene/json_tree.hpp"

namespace patchloom::scenes {

using Words = std::vector<std::string_view>;

/// "; did you mean 'x'?", or nothing if there are no words.
std::string suggestion(std::string_view given, std::span<const std::string_view> words);

double as_number(const Value& value);
std::uint32_t as_count(const Value& value);
bool as_flag(const Value& value);
const std::string& as_text(const Value& value);
std::span<const Value> as_list(const Value& value);

/// Of a list, its items. Anything else is a list of one.
std::span<const Value> one_or_more(const Value& value);

/// With either kind of slash.
std::filesystem::path as_path(const Value& value);

/// Two numbers leave z at 0.
glm::dvec3 as_vector(const Value& value);

/// Its place among the words, in any letter case.
std::size_t as_choice(const Value& value, const Words& words);

/// "#rgb", "#rrggbb" or "#rrggbbaa", or three or four numbers from 0 to 1.
glm::vec4 as_colour(const Value& value);

/// One step, or a list of them in the order in which they are done.
glm::dmat4 as_transform(const Value& value);

template <class Convert>
auto each_of(const Value& list, const Convert& convert) {
    std::vector<std::decay_t<decltype(convert(list))>> values;
    for (const Value& item : as_list(list)) {
        values.push_back(convert(item));
    }
    return values;
}

/// An object's members, in any letter case and either spelling of centre and colour.
class Fields {
public:
    /// Fails on any key but these and "note", and on one that is given twice.
    Fields(const Value& object, Words keys);

    /// With no check of its keys.
    explicit Fields(const Value& object);

    [[nodiscard]] std::size_t line() const { return object_.line; }
    [[nodiscard]] const Value* find(std::string_view key) const;

    /// Fails if it is missing.
    const Value& operator[](std::string_view key) const;

    template <class Convert>
    [[nodiscard]] auto maybe(std::string_view key, const Convert& convert) const {
        const Value* value = find(key);
        return value != nullptr ? std::optional(convert(*value)) : std::nullopt;
    }

    [[nodiscard]] double number(std::string_view key, double otherwise) const {
        return maybe(key, as_number).value_or(otherwise);
    }
    [[nodiscard]] bool flag(std::string_view key, bool otherwise = false) const {
        return maybe(key, as_flag).value_or(otherwise);
    }
    [[nodiscard]] glm::dvec3 vector(std::string_view key, const glm::dvec3& otherwise) const {
        return maybe(key, as_vector).value_or(otherwise);
    }

    /// None, if it is missing.
    [[nodiscard]] std::vector<double> numbers(std::string_view key) const;

    /// The words are in the order of the enumeration, whose first is the default.
    template <class Enum>
    [[nodiscard]] Enum choice(std::string_view key, const Words& words) const {
        return static_cast<Enum>(find(key) != nullptr ? as_choice(*find(key), words) : 0);
    }

    /// Which one of the two it has.
    [[nodiscard]] bool has_first_of(std::string_view first, std::string_view second) const;

private:
    const Value& object_;
};

}  // namespace patchloom::scenes
