// The steps from a stack to its patches, which plain and deformable lofts share.
#pragma once

#include "model/loft/skin.hpp"
#include "model/loft/tracing.hpp"

namespace patchloom::lofting {

void check_options(const LoftOptions& options, std::size_t sections);

/// Matched, and cut as their caps and tips need. `traced` is for each section, or empty.
std::vector<Wall> finished_walls(Stack& stack, const LoftOptions& options,
                                 std::span<const SectionStencils> traced = {});

Shell shell_of(std::span<const Wall> walls, const Stack& stack, const LoftOptions& options,
               std::vector<std::string>& warnings);

/// Where a strip has no width at either section.
bool has_no_width(const BezierPatch& patch, double tiny);

}  // namespace patchloom::lofting
