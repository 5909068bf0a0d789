#pragma once

#include <cstdint>

/// Input past one of these is refused with ErrorCode::limit_exceeded, before any large allocation.
namespace patchloom::limits {

/// Each way. The highest degree that CAD kernels emit; its binomials are still exact in a float.
inline constexpr std::uint32_t max_degree = 25;

/// One patch at this level fits the smallest storage binding that Vulkan allows.
inline constexpr std::uint32_t max_level = 2048;

inline constexpr std::uint32_t max_patches = 1U << 23;
inline constexpr std::uint32_t max_control_points = 1U << 28;
inline constexpr std::uint32_t max_triangles = 1U << 28;
inline constexpr std::uint64_t max_file_bytes = 1ULL << 30;

/// Between these, coordinates and their differences keep their precision in a float.
inline constexpr double max_coordinate = 1e24;
inline constexpr double min_model_size = 1e-18;

}  // namespace patchloom::limits
