// Options whose values are parsed strictly, with a message that says what a good one is.
#pragma once

#include <cerrno>
#include <charconv>
#include <cstdlib>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "cli/request.hpp"
#include "support/paths.hpp"

namespace patchloom::demo {

inline constexpr std::uint32_t any_count = ~0U;

/// In decimal only: CLI11 would read 010 as eight.
template <class Number>
std::optional<Number> number_between(std::string_view text, Number least, Number most) {
    Number value{};
    bool whole_text = false;
    if constexpr (std::is_floating_point_v<Number>) {
        // Apple's from_chars takes only integers. The tool never leaves the C locale.
        const std::string own(text);
        char* end = nullptr;
        errno = 0;
        value = static_cast<Number>(std::strtod(own.c_str(), &end));
        const bool underflows = errno == ERANGE && value == 0;
        whole_text = !own.empty() && own[0] != '+' && *end == 0 && !underflows &&
                     own.find_first_not_of("0123456789.eE+-") == std::string::npos;
    } else {
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
        whole_text = error == std::errc() && end == text.data() + text.size();
    }
    return whole_text && value >= least && value <= most ? std::optional(value) : std::nullopt;
}

inline CLI::Option* add_path(CLI::App& command, const std::string& name,
                             std::filesystem::path& path, const std::string& help) {
    return command.add_option_function<std::string>(
        name, [&path](const std::string& text) { path = path_of_text(text); }, help);
}

/// Parted by commas.
inline std::optional<glm::dvec3> three_numbers(std::string_view text) {
    glm::dvec3 numbers(0);
    for (int i = 0; i < 3; ++i) {
        const std::size_t end = i < 2 ? text.find(',') : text.size();
        const auto number = number_between(text.substr(0, end), -1e100, 1e100);
        if (!number || end == std::string_view::npos) {
            return std::nullopt;
        }
        numbers[i] = *number;
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return numbers;
}

/// The place is a coordinate along an axis, whichever way that points, or a distance along a
/// normal.
inline std::optional<SectionRequest> section_of(std::string_view text) {
    const std::size_t equals = text.find('=');
    const std::string name = CLI::detail::to_lower(std::string(text.substr(0, equals)));
    const bool is_negative = name.starts_with('-');
    const std::size_t axis = name.size() == (is_negative ? 2 : 1)
                                 ? std::string_view("xyz").find(name.back())
                                 : std::string_view::npos;
    const glm::dvec3 way = axis < 3 ? glm::dmat3(1)[static_cast<int>(axis)]
                                    : three_numbers(name).value_or(glm::dvec3(0));
    if (!std::isnormal(glm::length(way))) {
        return std::nullopt;
    }
    SectionRequest section{(axis < 3 && is_negative ? -1.0 : 1.0) * glm::normalize(way)};
    if (equals != std::string_view::npos) {
        const std::optional<double> place = number_between(text.substr(equals + 1), -1e100, 1e100);
        if (!place) {
            return std::nullopt;
        }
        section.through = *place * glm::normalize(way);
    }
    return section;
}

/// `parse` gives nothing for a bad value, and `wanted` then says what a good one is.
template <class Target, class Parse>
CLI::Option* add_value(CLI::App& command, const std::string& name, Target& target, Parse parse,
                       const std::string& wanted, const std::string& help) {
    const auto store = [&target, name, parse, wanted](const std::string& text) {
        const auto value = parse(text);
        if (!value) {
            throw UsageError(fmt::format("{} takes {}, not '{}'", name, wanted, text));
        }
        target = *value;
    };
    return command.add_option_function<std::string>(name, store, help);
}

template <class Number, class Target>
CLI::Option* add_number(CLI::App& command, const std::string& name, Target& target, Number least,
                        Number most, const std::string& wanted, const std::string& help) {
    const auto parse = [=](std::string_view text) { return number_between(text, least, most); };
    return add_value(command, name, target, parse, wanted, help);
}

template <class Target>
CLI::Option* add_count(CLI::App& command, const std::string& name, Target& target,
                       std::uint32_t least, std::uint32_t most, const std::string& help) {
    const std::string wanted = most == any_count
                                   ? fmt::format("a whole number from {} up", least)
                                   : fmt::format("a whole number from {} to {}", least, most);
    return add_number(command, name, target, least, most, wanted, help)->type_name("N");
}

inline void add_angle(CLI::App& command, const std::string& name, double& target, double most,
                      std::string_view help) {
    add_number(command, name, target, -most, most, fmt::format("degrees from -{0} to {0}", most),
               fmt::format("{} (default {})", help, target))
        ->type_name("DEGREES");
}

template <class Value>
using Choices = std::vector<std::pair<std::string, Value>>;

/// For names in the order of their enumeration.
template <class Value>
Choices<Value> numbered(std::span<const char* const> names) {
    Choices<Value> choices;
    for (const char* name : names) {
        choices.emplace_back(name, static_cast<Value>(choices.size()));
    }
    return choices;
}

template <class Value, class Target>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Target& target,
                        const Choices<Value>& choices, const std::string& help) {
    std::string words;
    for (const auto& choice : choices) {
        words.append(words.empty() ? "" : "|").append(choice.first);
    }
    const auto parse = [choices](const std::string& text) -> std::optional<Value> {
        for (const auto& [word, value] : choices) {
            if (word == CLI::detail::to_lower(text)) {
                return value;
            }
        }
        return std::nullopt;
    };
    return add_value(command, name, target, parse, words, help)->type_name(words);
}

}  // namespace patchloom::demo
