// The escapes of ISO 10303-21, clause 6.4.3.
#pragma once

#include <string>
#include <string_view>

namespace patchloom::cad::step {

/// What stands between a string's apostrophes, as UTF-8.
std::string decoded_string(std::string_view given);

/// With its apostrophes, in plain ASCII.
std::string quoted_string(std::string_view utf8);

}  // namespace patchloom::cad::step
