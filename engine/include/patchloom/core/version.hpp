#pragma once

#include <string_view>

namespace patchloom {

/// "major.minor.patch" of the library that is linked.
std::string_view version();

}  // namespace patchloom
