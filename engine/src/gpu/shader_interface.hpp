// The host's copy of what shaders/job.glsl and shaders/doubts.glsl declare.
#pragma once

#include <array>
#include <cstdint>

#include <glm/vec4.hpp>

#include "patchloom/core/limits.hpp"

namespace patchloom::gpu {

static_assert(limits::max_degree == 25, "change MAX_DEGREE in bernstein.glsl too");

inline constexpr std::uint32_t group_size = 64;
inline constexpr std::uint32_t run_length = 32;

/// Points; records and words; the output; doubts.
inline constexpr std::uint32_t binding_count = 4;

struct JobConstants {
    std::uint32_t level = 0;
    float step = 0;
    std::uint32_t first_task = 0;
    std::uint32_t end_task = 0;
    std::uint32_t first_item = 0;
    std::uint32_t tasks_per_item = 0;
    std::uint32_t lanes = 0;
    std::uint32_t vertex_count = 0;
    std::uint32_t max_groups = 0;
};

/// Each w is spare, which leaves room for a weight.
struct ControlPoint {
    glm::vec4 high;
    glm::vec4 low;
};

struct PatchRecord {
    glm::vec4 domain;
    std::uint32_t net;
    std::uint32_t degree_u;
    std::uint32_t degree_v;
    std::uint32_t first_vertex;
    std::uint32_t first_triangle;
    std::uint32_t omitted;
    std::uint32_t collapsed_sides;
    std::uint32_t padding;
};
static_assert(sizeof(PatchRecord) == 48, "std430 rounds the size up to the vec4's alignment");

/// No groups to dispatch yet, and no runs.
inline constexpr std::array<std::uint32_t, 4> empty_doubts{0, 0, 1, 0};
inline constexpr std::uint32_t doubtful_run_bytes = 16;

/// Which variant of a kernel a patch or an edge goes through.
enum class DegreeClass { quadratic, cubic, general };
inline constexpr std::array degree_classes{DegreeClass::quadratic, DegreeClass::cubic,
                                           DegreeClass::general};

constexpr DegreeClass degree_class(std::uint32_t degree_u, std::uint32_t degree_v) {
    if (degree_u == 2 && degree_v == 2) {
        return DegreeClass::quadratic;
    }
    return degree_u == 3 && degree_v == 3 ? DegreeClass::cubic : DegreeClass::general;
}

}  // namespace patchloom::gpu
