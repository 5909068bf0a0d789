// JSON that remembers where each value stands in its text, for messages and for editing in place.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace patchloom::scenes {

struct Value {
    enum class Kind { null, boolean, number, text, list, object };

    Kind kind = Kind::null;
    std::string key{};  ///< If it is a member of an object.
    std::string text{};
    double number = 0;  ///< Or 0 and 1 for a boolean.
    std::vector<Value> items{};
    std::size_t line = 0;
    std::size_t begin = 0;  ///< These two are for numbers and text.
    std::size_t end = 0;
};

/// Comments are allowed.
Value parse_json(std::string_view text);

/// In quotes, and escaped.
std::string json_string(std::string_view text);

}  // namespace patchloom::scenes
