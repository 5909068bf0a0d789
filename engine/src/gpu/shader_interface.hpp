// The host's copy of what the shaders declare in job.glsl, record.glsl, layout.glsl and
// doubts.glsl. Binding 1 holds:
//
//     header | nets and edge curves | records | plans | tasks | loose vertices | listed triangles
//
// A live surface's plans and tasks are written by the device, after its other scratch arrays.
#pragma once

#include <array>
#include <cstdint>

#include <glm/mat4x4.hpp>

#include "patchloom/core/limits.hpp"

namespace patchloom::gpu {

static_assert(limits::max_degree == 25, "change MAX_DEGREE in bernstein.glsl too");

inline constexpr std::uint32_t group_size = 64;

/// Points; the header and all after it; the output; doubts.
inline constexpr std::uint32_t binding_count = 4;

struct ViewData {
    glm::mat4 view_projection;
    glm::mat4 cut_for;
    glm::vec2 viewport;
    float pixels;
    float nearest_w;
    float tolerance;
    std::uint32_t level;
    std::uint32_t cull;
    std::uint32_t padding;
    glm::vec4 parameters;
};

struct Job {
    std::uint32_t vertex_capacity;
    std::uint32_t side_lanes;
    std::uint32_t columns_per_task;
    std::uint32_t max_groups;
    std::uint32_t patch_count;
    std::uint32_t item_count;
    std::uint32_t items_per_task;
    std::uint32_t as_tiles;
    std::uint32_t fractional;
    std::uint32_t may_slide;
    std::uint32_t records_at;    ///< In quads of words.
    std::uint32_t plans_at;      ///< In quads.
    std::uint32_t tasks_at;      ///< In pairs.
    std::uint32_t links_at;      ///< In words.
    std::uint32_t instances_at;  ///< In quads.
    std::uint32_t bounds_at;     ///< In quads.
    std::uint32_t demands_at;    ///< In pairs.
    std::uint32_t totals_at;     ///< In quads.
    std::uint32_t seams_at;      ///< In words.
    std::uint32_t uvs_at;  ///< This and the next two are in pairs of the output's words, or 0.
    std::uint32_t ids_at;
    std::uint32_t tangents_at;
    float amplitude;
    float wavelength;
};

struct Outcome {
    float scale;
    std::uint32_t wanted_vertices;
    std::uint32_t visible_patches;
    std::uint32_t vertices;
    std::uint32_t triangles;
    std::array<std::uint32_t, 5> draw;
};

struct Range {
    std::array<std::uint32_t, 3> groups;
    std::uint32_t first;
    std::uint32_t end;
};

/// The class ranges are the inner tasks of each degree class, and then the ring tasks of each.
enum RangeName : std::uint32_t {
    all_inner_tasks,
    all_ring_tasks,
    all_tasks,
    all_plans,
    all_steps,  ///< all_tasks, once for each step of a run.
    first_class_range,
    all_loose_vertices = first_class_range + 6,
    all_listed_triangles
};

struct Header {
    ViewData view;
    Job job;
    Outcome outcome;
    std::array<Range, 13> ranges;
};

struct ControlPoint {
    glm::vec4 high;
    glm::vec4 low;
};

struct PatchRecord {
    std::uint32_t net;
    std::uint32_t degrees;  ///< u, then v, a byte each.
    std::uint32_t flags;  ///< Four for collapsed sides, four for reversed ones, rational, has area.
    std::uint32_t id;
    std::array<std::uint32_t, 4> edges;
    glm::vec4 domain;
};

struct PlanRecord {
    std::uint32_t record;
    std::uint32_t instance_and_omitted;
    std::uint32_t first_vertex;
    std::uint32_t first_triangle;
    glm::vec4 sides;
    glm::vec2 inner;
    glm::uvec2 first_tasks;
};

struct Task {
    std::uint32_t plan;
    std::uint32_t part_and_index;
};

/// Counted from the start of the header, in these.
struct LooseRecord {
    std::uint32_t plan;
    std::uint32_t vertex;
    std::uint32_t on_edge;
    std::uint32_t padding;
    glm::vec4 uv;
    glm::vec4 position;
};

/// No groups to dispatch yet, and no runs.
inline constexpr std::array<std::uint32_t, 4> empty_doubts{0, 0, 1, 0};
inline constexpr std::uint32_t doubtful_run_bytes = 16;

/// Which variant of a kernel a patch goes through.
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
