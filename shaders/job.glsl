// What every compute kernel is given. engine/src/gpu/shader_interface.hpp is the host's copy.
// Four storage buffers are all that Vulkan guarantees, so several views share a binding.
#include "patchloom/control_point.glsl"

layout(local_size_x = 64) in;

struct Job {
    uint level;
    float step;       // 1 / level
    uint first_task;  // A task is one invocation's share.
    uint end_task;
    uint first_item;  // An item is a patch's record, or the word where a side's entry starts.
    uint tasks_per_item;
    uint lanes;       // How many tasks interleave their vertices.
    uint vertex_count;
    uint max_groups;
};

layout(push_constant) uniform Constants { Job pushed; };

// Copied before any branch: after one, lavapipe would fetch each constant for each lane.
Job job = pushed;

struct PatchRecord {
    vec4 domain;  // The least (u,v), then the greatest.
    uint net;     // The word where its point indices start.
    uint degree_u;
    uint degree_v;
    uint first_vertex;
    uint first_triangle;
    uint omitted;
    uint collapsed_sides;
};

layout(binding = 0, std430) readonly buffer Points { ControlPoint points[]; };
layout(binding = 1, std430) readonly buffer Records { PatchRecord records[]; };
layout(binding = 1, std430) readonly buffer Words { uint words[]; };

struct Task {
    uint item;   // Counted from job.first_item.
    uint index;  // Within the item.
};

// False for the spare invocations of the last group.
bool take_task(out Task task) {
    uint number = job.first_task + gl_GlobalInvocationID.x;
    task.item = number / job.tasks_per_item;
    task.index = number - task.item * job.tasks_per_item;
    return number < job.end_task;
}

ControlPoint indexed_point(uint word) {
    return points[words[word]];
}

// The pair (1 − t, t) at step k of the level.
vec2 parameter(uint k) {
    precise vec2 st = vec2(job.level - k, k) * job.step;
    return st;
}

// No task takes more steps than this. It keeps tasks short, lets one word mark a run's doubtful
// normals, and stays far below the 65,535 iterations after which lavapipe ends a shader's loops.
const uint run_length = 32;

// Steps first, first + job.lanes, … up to but not including end.
struct Run {
    uint first;
    uint end;
};

Run run_along_side(uint index) {
    uint start = index / job.lanes * job.lanes * run_length;
    return Run(start + index % job.lanes, min(start + job.lanes * run_length, job.level));
}
