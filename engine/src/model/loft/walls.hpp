#pragma once

#include "model/loft/tracing.hpp"

namespace patchloom::lofting {

/// A wall for each loop of the sections, matched, and facing out of the solid. If the
/// sections are traced, so are the walls.
std::vector<Wall> walls_through(Stack& stack, const LoftOptions& options,
                                std::span<const SectionStencils> traced = {});

}  // namespace patchloom::lofting
