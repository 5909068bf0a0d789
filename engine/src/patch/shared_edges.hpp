#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// Finds the distinct edges of the patches, whose nets are in `indices`. Appends each edge's curve
/// to `indices` and fills in every patch's sides.
std::vector<Edge> find_shared_edges(std::span<const glm::dvec3> points, std::span<Patch> patches,
                                    std::vector<std::uint32_t>& indices);

}  // namespace patchloom
