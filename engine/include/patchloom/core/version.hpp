#pragma once

#include <string_view>

#include "patchloom/core/export.h"

namespace patchloom {

/// "major.minor.patch" of the library that is linked.
PATCHLOOM_API std::string_view version();

}  // namespace patchloom
