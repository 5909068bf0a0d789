#pragma once

#include <cstddef>
#include <optional>

#include "bench/timing.hpp"

namespace patchloom::demo {

/// How far the process's resident memory rose while `work` ran. Only Linux can tell. A software
/// driver's buffers count; a discrete GPU's do not.
std::optional<std::size_t> peak_bytes_during(const Work& work);

}  // namespace patchloom::demo
