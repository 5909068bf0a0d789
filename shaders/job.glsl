// What every shader is given. engine/src/gpu/shader_interface.hpp is the host's copy, and draws the
// buffer. Four storage buffers are all that Vulkan guarantees, so several views share a binding.
#include "patchloom/control_point.glsl"

// Shapes the work for a driver that runs on the CPU.
layout(constant_id = 0) const bool software = false;

// Planned on the device, each frame, and with instances.
layout(constant_id = 2) const bool live = false;

// Normals are stored in one word.
layout(constant_id = 3) const bool compact = false;

struct View {
    mat4 view_projection;
    mat4 cut_for;
    vec2 viewport;
    float pixels;
    float nearest_w;
    float tolerance;
    uint level;
    uint cull;
    vec4 parameters;
};

// Each `_at` is counted in elements of the view that reads it.
struct Job {
    uint vertex_capacity;
    uint side_lanes;
    uint columns_per_task;
    uint max_groups;
    uint patch_count;
    uint item_count;  // An item is one instance of one patch.
    uint items_per_task;
    uint as_tiles;
    uint fractional;
    uint may_slide;  // Error along a flat patch does not count.
    uint records_at;
    uint plans_at;
    uint tasks_at;
    uint links_at;
    uint instances_at;
    uint bounds_at;
    uint demands_at;
    uint totals_at;
    uint seams_at;
    uint uvs_at;  // This and the next two are 0 if they are not wanted.
    uint ids_at;
    uint tangents_at;
    float amplitude;
    float wavelength;
};

struct Outcome {
    float scale;  // Of every rate; below 1 if the mesh would not fit.
    uint wanted_vertices;
    uint visible_patches;
    uint vertices;
    uint triangles;
    uint draw[5];
};

struct Range {
    uint groups[3];  // An indirect dispatch.
    uint first;
    uint end;
};

const uint all_inner_tasks = 0;
const uint all_ring_tasks = 1;
const uint all_tasks = 2;
const uint all_plans = 3;
const uint all_steps = 4;  // all_tasks, once for each step of a run.

#ifdef PLANNING
#define ACCESS
#else
#define ACCESS readonly
#endif

layout(binding = 0, std430) readonly buffer Points { ControlPoint points[]; };
layout(binding = 1, std430) ACCESS buffer Header { View view; Job job; Outcome outcome; Range ranges[13]; } header;
layout(binding = 1, std430) ACCESS buffer Words { uint words[]; };
layout(binding = 1, std430) ACCESS buffer Pairs { uvec2 pairs[]; };
layout(binding = 1, std430) ACCESS buffer Quads { uvec4 quads[]; };

// Copied before any branch: after one, lavapipe would fetch each member for each lane.
Job job = header.job;
