#pragma once

#include "cli/console.hpp"
#include "cli/request.hpp"
#include "support/paths.hpp"

namespace patchloom::demo {

/// The request's input: lofted, or read as patches.
PatchSet load_model(const Request& request, Console& console);

/// "1 patch", "2 patches".
std::string counted_patches(const PatchSet& set);

}  // namespace patchloom::demo
