#pragma once

#include <string>
#include <string_view>

namespace patchloom {

constexpr bool is_blank(char c) {
    return c == ' ' || c == '\t';
}
constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

std::string_view trimmed(std::string_view text);

/// ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);

/// The user's text, made short and free of control characters, for a message.
std::string excerpt(std::string_view text);

}  // namespace patchloom
