#pragma once

#include "cli/console.hpp"
#include "cli/request.hpp"

namespace patchloom::demo {

/// With its dot, in lower case.
std::string extension_of(const std::string& path);

/// The request's input: lofted if a method is given, and otherwise read as patches.
PatchSet load_model(const Request& request, Console& console);

/// "1 patch", "2 patches".
std::string counted_patches(const PatchSet& set);

}  // namespace patchloom::demo
