#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "patchloom/core/result.hpp"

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

/// Of all the curves of one scene together.
inline constexpr std::uint32_t max_curve_spans = 1U << 20;

/// Of brackets in a scene, and of curves, shapes and files that use each other.
inline constexpr std::uint32_t max_nesting = 128;

/// Of one interpolating polynomial, which takes time in their square.
inline constexpr std::uint32_t max_lagrange_nodes = 10'000;

/// Of the greatest weight to the least, within one surface.
inline constexpr double max_weight_ratio = 1e6;

/// Between these, coordinates and their differences keep their precision in a float.
inline constexpr double max_coordinate = 1e24;
inline constexpr double min_model_size = 1e-18;

/// The limits on sizes and counts, whose values above are only where they start.
enum class Kind {
    file_bytes,
    degree,
    level,
    patches,
    control_points,
    triangles,
    parts,
    nesting,
    loops_per_section,
    helix_turns,
    lagrange_nodes,
    curve_spans,
};

struct Adjustable {
    std::string_view name;
    std::uint64_t standard;
    std::uint64_t highest;  ///< That the engine's indices, arrays and stack can take.
};

/// In the order of Kind.
inline constexpr std::array<Adjustable, 12> adjustable{{
    {"file_bytes", max_file_bytes, 1ULL << 40},
    {"degree", max_degree, max_degree},
    {"level", max_level, max_level},
    {"patches", max_patches, 1U << 26},
    {"control_points", max_control_points, 1U << 30},
    {"triangles", max_triangles, 1U << 30},
    {"parts", max_parts, 1U << 26},
    {"nesting", max_nesting, 512},
    {"loops_per_section", max_loops_per_section, 1U << 16},
    {"helix_turns", max_helix_turns, 1'000'000},
    {"lagrange_nodes", max_lagrange_nodes, 1'000'000},
    {"curve_spans", max_curve_spans, 1U << 26},
}};

PATCHLOOM_API std::uint64_t current(Kind kind);

/// For the whole process, from 1 to the highest. Any thread may call it.
PATCHLOOM_API Status adjust(Kind kind, std::uint64_t value);

}  // namespace patchloom::limits
