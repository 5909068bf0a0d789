#pragma once

#include <functional>

namespace patchloom {

/// Told, on the calling thread, what fraction of a long call is done. May be empty; must not throw.
using Progress = std::function<void(double)>;

}  // namespace patchloom
