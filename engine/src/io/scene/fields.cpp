#include "io/scene/fields.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <utility>

#include <glm/trigonometric.hpp>

#include "core/file_errors.hpp"
#include "core/paths.hpp"
#include "core/strings.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/vectors.hpp"

namespace patchloom::scenes {
namespace {

/// Levenshtein's, over the start of each.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    constexpr std::size_t longest = 48;
    a = a.substr(0, longest);
    b = b.substr(0, longest);
    std::vector<std::size_t> costs(b.size() + 1);
    std::iota(costs.begin(), costs.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = costs[0]++;
        for (std::size_t j = 1; j < costs.size(); ++j) {
            diagonal = std::exchange(costs[j], std::min({costs[j] + 1, costs[j - 1] + 1,
                                                         diagonal + (letter == b[j - 1] ? 0 : 1)}));
        }
    }
    return costs.back();
}

std::string plain_word(std::string_view given) {
    std::string word = lower_case(given);
    std::ranges::replace_if(
        word, [](char c) { return c == '-' || c == ' '; }, '_');
    return word == "centre"                ? "center"
           : word == "color"               ? "colour"
           : word == "rotation_minimizing" ? "rotation_minimising"
                                           : word;
}

const Value& expect(const Value& value, bool holds, std::string_view wanted) {
    if (!holds) {
        fail_at(value.line, "{} must be {}",
                value.key.empty() ? "this value" : fmt::format("'{}'", excerpt(value.key)), wanted);
    }
    return value;
}

glm::dmat4 about(const glm::dmat3& linear, const glm::dvec3& origin) {
    glm::dmat4 matrix(linear);
    matrix[3] = {origin - linear * origin, 1};
    return matrix;
}

glm::dvec3 as_direction(const Value& value) {
    return glm::normalize(
        as_vector(expect(value, std::isnormal(glm::length(as_vector(value))), "a direction")));
}

glm::dmat4 as_matrix(const Value& value) {
    const auto rows = each_of(value, [](const Value& row) { return each_of(row, as_number); });
    expect(value,
           (rows.size() == 3 || (rows.size() == 4 && rows[3] == std::vector<double>{0, 0, 0, 1})) &&
               std::ranges::all_of(rows, [](const auto& row) { return row.size() == 4; }),
           "three rows of four numbers, and perhaps then [0, 0, 0, 1]");
    glm::dmat4 matrix(1);
    for (int i = 0; i < 12; ++i) {
        matrix[i % 4][i / 4] = rows[i / 4][i % 4];
    }
    return matrix;
}

glm::dmat4 as_step(const Value& value) {
    const Fields step(value,
                      {"matrix", "scale", "mirror", "rotate", "axis", "origin", "translate"});
    glm::dmat3 linear(1);
    const glm::dvec3 scale =
        step.maybe("scale",
                   [](const Value& given) {
                       return given.kind == Value::Kind::list && given.items.size() == 3
                                  ? as_vector(given)
                                  : glm::dvec3(as_number(given));
                   })
            .value_or(glm::dvec3(1));
    const glm::dvec3 mirror = step.maybe("mirror", as_direction).value_or(glm::dvec3(0));
    const glm::dvec3 axis = step.maybe("axis", as_direction).value_or(glm::dvec3(0, 0, 1));
    for (int i = 0; i < 3; ++i) {
        linear[i] = rotated(glm::reflect(scale[i] * linear[i], mirror), axis,
                            glm::radians(step.number("rotate", 0)));
        // So that quarter turns are exact.
        linear[i] =
            glm::mix(linear[i], glm::dvec3(0),
                     glm::lessThan(glm::abs(linear[i]), glm::dvec3(1e-15 * std::abs(scale[i]))));
    }
    glm::dmat4 matrix = about(linear, step.vector("origin", glm::dvec3(0))) *
                        step.maybe("matrix", as_matrix).value_or(glm::dmat4(1));
    matrix[3] += glm::dvec4(step.vector("translate", glm::dvec3(0)), 0);
    expect(value, std::isnormal(glm::determinant(matrix)), "a transform that flattens nothing");
    return matrix;
}

}  // namespace

std::string suggestion(std::string_view given, std::span<const std::string_view> words) {
    const auto distance = [word = lower_case(given)](std::string_view other) {
        return edit_distance(word, lower_case(other));
    };
    return words.empty() ? ""
                         : fmt::format("; did you mean '{}'?",
                                       excerpt(std::ranges::min(words, {}, distance)));
}

double as_number(const Value& value) {
    expect(value, value.kind == Value::Kind::number, "a number");
    if (std::abs(value.number) > limits::max_coordinate) {
        fail_limit_at(value.line, "the number {} is past the limit of {}", value.number,
                      limits::max_coordinate);
    }
    return value.number;
}

std::uint32_t as_count(const Value& value) {
    const double number = as_number(value);
    expect(value, number >= 0 && number < 4e9 && std::floor(number) == number,
           "a whole number, from 0 to 4e9");
    return static_cast<std::uint32_t>(number);
}

bool as_flag(const Value& value) {
    return expect(value, value.kind == Value::Kind::boolean, "true or false").number != 0;
}

const std::string& as_text(const Value& value) {
    return expect(value, value.kind == Value::Kind::text, "text, in quotes").text;
}

std::span<const Value> as_list(const Value& value) {
    return expect(value, value.kind == Value::Kind::list, "a list, in square brackets").items;
}

std::span<const Value> one_or_more(const Value& value) {
    expect(value, value.kind != Value::Kind::list || !value.items.empty(),
           "more than an empty list");
    return value.kind == Value::Kind::list ? std::span(value.items) : std::span(&value, 1);
}

std::filesystem::path as_path(const Value& value) {
    std::string name =
        as_text(expect(value, value.text.find('\0') == std::string::npos, "a file's name"));
    std::ranges::replace(name, '\\', '/');
    return path_of_text(name);
}

glm::dvec3 as_vector(const Value& value) {
    const std::vector<Value>& items = value.items;
    expect(value, value.kind == Value::Kind::list && (items.size() == 2 || items.size() == 3),
           "[x, y, z] or [x, y]");
    return {as_number(items[0]), as_number(items[1]), items.size() > 2 ? as_number(items[2]) : 0};
}

std::size_t as_choice(const Value& value, const Words& words) {
    const auto found = std::ranges::find(words, plain_word(as_text(value)));
    if (found == words.end()) {
        fail_at(value.line, "there is no {} '{}'{}", excerpt(value.key), excerpt(value.text),
                suggestion(value.text, words));
    }
    return static_cast<std::size_t>(found - words.begin());
}

glm::vec4 as_colour(const Value& value) {
    constexpr const char* wanted = "\"#rrggbb\", or three or four numbers from 0 to 1";
    std::vector<double> parts;
    if (value.kind == Value::Kind::list) {
        parts = each_of(value, as_number);
    } else if (const std::string& text = value.text; text.starts_with('#')) {
        const std::size_t digits = text.size() < 7 ? 1 : 2;
        for (std::size_t at = 1; at < text.size(); at += digits) {
            unsigned level = 0;
            const char* const end = text.data() + std::min(at + digits, text.size());
            expect(value, std::from_chars(&text[at], end, level, 16).ptr == &text[at] + digits,
                   wanted);
            parts.push_back(level / (digits == 1 ? 15.0 : 255.0));
        }
    }
    expect(value,
           (parts.size() == 3 || parts.size() == 4) &&
               std::ranges::all_of(parts, [](double part) { return part >= 0 && part <= 1; }),
           wanted);
    return {parts[0], parts[1], parts[2], parts.size() > 3 ? parts[3] : 1};
}

glm::dmat4 as_transform(const Value& value) {
    glm::dmat4 matrix(1);
    for (const Value& step : one_or_more(value)) {
        matrix = as_step(step) * matrix;
    }
    return matrix;
}

Fields::Fields(const Value& object)
    : object_(expect(object, object.kind == Value::Kind::object, "an object, in braces")) {}

Fields::Fields(const Value& object, Words keys) : Fields(object) {
    keys.emplace_back("note");
    for (const Value& member : object.items) {
        const std::string key = plain_word(member.key);
        if (std::ranges::find(keys, key) == keys.end()) {
            fail_at(member.line, "there is no key '{}' here{}", excerpt(member.key),
                    suggestion(member.key, keys));
        }
        if (find(key) != &member) {
            fail_at(member.line, "'{}' is given twice", key);
        }
    }
}

const Value* Fields::find(std::string_view key) const {
    const auto found = std::ranges::find(
        object_.items, key, [](const Value& member) { return plain_word(member.key); });
    return found != object_.items.end() ? &*found : nullptr;
}

const Value& Fields::operator[](std::string_view key) const {
    const Value* value = find(key);
    if (value == nullptr) {
        fail_at(line(), "'{}' is missing", key);
    }
    return *value;
}

std::vector<double> Fields::numbers(std::string_view key) const {
    return find(key) != nullptr ? each_of(*find(key), as_number) : std::vector<double>();
}

bool Fields::has_first_of(std::string_view first, std::string_view second) const {
    if ((find(first) == nullptr) == (find(second) == nullptr)) {
        fail_at(line(), "give either '{}' or '{}'", first, second);
    }
    return find(first) != nullptr;
}

}  // namespace patchloom::scenes
