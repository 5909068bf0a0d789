// The layouts that the host shares with the shaders. They are declared once, in shaders/layouts.
#pragma once

#include <array>
#include <cstdint>

#include <glm/mat4x4.hpp>

#include "patchloom/core/limits.hpp"

namespace patchloom::gpu {

namespace glsl {

using uint = std::uint32_t;
using glm::mat4, glm::uvec2, glm::uvec3, glm::uvec4, glm::vec2, glm::vec3, glm::vec4;

#include "layouts/cells.glsl"
#include "layouts/job.glsl"
#include "layouts/rays.glsl"
#include "layouts/scene.glsl"
#include "layouts/stencils.glsl"
#include "layouts/tasks.glsl"

/// std430 rounds a struct with a vector of three or four up to 16 bytes, and C++ does not.
template <class... Layouts>
inline constexpr bool are_whole_quads = ((sizeof(Layouts) % sizeof(uvec4) == 0) && ...);
static_assert(are_whole_quads<View, Range, JobHeader, StoredPatch, StoredPlan, StoredPlacement,
                              StoredLoose, Rung, SceneInstance, Item, Totals, Culling, Lists,
                              Outcome, Frame, StencilPass>);
static_assert(sizeof(Bounds) == sizeof(StoredPatch) && sizeof(StoredLinks) == sizeof(StoredPatch));

}  // namespace glsl

using glsl::Job, glsl::JobHeader, glsl::Range, glsl::StoredPatch, glsl::StoredTask;

static_assert(limits::max_degree == 25, "change MAX_DEGREE in bernstein.glsl too");

inline constexpr std::uint32_t group_size = 64;

/// Points; the header and all after it; the output; doubts.
inline constexpr std::uint32_t binding_count = 4;

/// As std430 lays out the public struct of patchloom/control_point.glsl.
struct ControlPoint {
    glm::vec4 high;
    glm::vec4 low;
};

/// No groups to dispatch yet, and no runs.
inline constexpr std::array<std::uint32_t, 4> empty_doubts{};

}  // namespace patchloom::gpu
