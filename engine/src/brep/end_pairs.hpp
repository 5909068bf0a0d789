#pragma once

#include <functional>
#include <span>
#include <vector>

#include <glm/vec3.hpp>

namespace patchloom::brep {

inline constexpr std::uint32_t unpaired = ~0U;

/// Pairs off the ends of curves, nearest first, where they are within `reach` and may_pair(a, b).
/// Gives each one's partner. Ends 2i and 2i + 1 are those of one curve.
std::vector<std::uint32_t> pair_ends(
    std::span<const glm::dvec3> ends, double reach,
    const std::function<bool(std::uint32_t, std::uint32_t)>& may_pair,
    std::vector<std::uint32_t> partners = {});

}  // namespace patchloom::brep
