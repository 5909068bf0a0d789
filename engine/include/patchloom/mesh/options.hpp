#pragma once

#include <cstdint>

#include "patchloom/core/progress.hpp"

namespace patchloom {

struct TessellationOptions {
    std::uint32_t level = 0;  ///< Segments along each side of each patch; 0 picks a smooth look.
    bool uvs = false;         ///< Whether to write (u,v).
    unsigned threads = 0;     ///< For work on the host; 0 uses every core.
    Progress progress{};
};

}  // namespace patchloom
