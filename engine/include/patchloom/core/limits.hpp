#pragma once

#include <cstdint>

/// Input past one of these is refused with ErrorCode::limit_exceeded, before any large allocation.
namespace patchloom::limits {

/// Each way. The highest degree that CAD kernels emit; its binomials are still exact in a float.
inline constexpr std::uint32_t max_degree = 25;

/// And the rate of any one piece of a patch. One patch at this level fits the smallest storage
/// binding that Vulkan allows.
inline constexpr std::uint32_t max_level = 2048;

/// Of the model's diagonal. Floats cannot hold a finer one.
inline constexpr double min_tolerance = 1e-6;

inline constexpr std::uint32_t max_patches = 1U << 23;
inline constexpr std::uint32_t max_control_points = 1U << 28;
inline constexpr std::uint32_t max_triangles = 1U << 28;
inline constexpr std::uint64_t max_file_bytes = 1ULL << 30;

inline constexpr std::uint32_t max_loops_per_section = 1024;

inline constexpr std::uint32_t max_helix_turns = 10'000;

/// Of an assembly, with every instance counted.
inline constexpr std::uint32_t max_parts = 1U << 20;

/// Of brackets in a scene, and of curves, shapes and files that use each other.
inline constexpr std::uint32_t max_nesting = 128;

/// Of one interpolating polynomial, which takes time in their square.
inline constexpr std::uint32_t max_lagrange_nodes = 10'000;

/// Of the greatest weight to the least, within one surface.
inline constexpr double max_weight_ratio = 1e6;

/// Between these, coordinates and their differences keep their precision in a float.
inline constexpr double max_coordinate = 1e24;
inline constexpr double min_model_size = 1e-18;

}  // namespace patchloom::limits
