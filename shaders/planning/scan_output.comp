#version 450
// One group takes the prefix sum of the counts, and writes the indirect dispatches and the draw.
// If the mesh does not fit, it solves for a scale of the rates at which it must.
#define PLANNING
#include "../compute.glsl"
#include "../tessellation/tile_run.glsl"
#include "totals.glsl"

shared Totals slices[gl_WorkGroupSize.x];

void set_range(uint range, uint first, uint end) {
    uint groups = divide_up(end - first, gl_WorkGroupSize.x);
    header.ranges[range] = Range(uint[](min(groups, job.max_groups), divide_up(groups, job.max_groups), 1), first, end);
}

float fitting_scale(Totals all) {
    if (all.counts.x <= job.vertex_capacity) {
        return 1;
    }
    float room = 0.998 * float(job.vertex_capacity - 5 * all.visible);
    float root = 2 * room / (all.growth.y + sqrt(all.growth.y * all.growth.y + 4 * all.growth.x * room));
    return min(root, 0.999);
}

void finish(Totals all) {
    if (argument == 0) {
        header.outcome.scale = fitting_scale(all);
        header.outcome.wanted_vertices = all.counts.x;
    }
    header.outcome.visible_patches = all.visible;
    header.outcome.vertices = all.counts.x;
    header.outcome.triangles = all.counts.y;
    uvec2 size = job.as_tiles != 0 ? uvec2(tile_run, divide_up(all.counts.z, tile_run)) : uvec2(3 * all.counts.y, 1);
    header.outcome.draw = uint[](size.x, size.y, 0, 0, 0);
    set_range(all_inner_tasks, 0, all.counts.z);
    set_range(all_ring_tasks, all.counts.z, all.counts.z + all.counts.w);
    set_range(all_tasks, 0, all.counts.z + all.counts.w);
    set_range(all_plans, 0, all.visible);
    set_range(all_steps, 0, all.counts.z + all.counts.w);
    header.ranges[all_steps].groups[2] = run_length;
}

void main() {
    bool needed = argument == 0 || header.outcome.scale != 1;
    uint length = needed ? counting_groups() : 0;
    uint first = gl_LocalInvocationID.x * length;
    Totals slice = nothing;
    for (uint k = first; k < first + length; ++k) {
        slice = plus(slice, load_totals(k));
    }
    slices[gl_LocalInvocationID.x] = slice;
    barrier();

    Totals before = nothing;
    for (uint k = 0; k < gl_LocalInvocationID.x; ++k) {
        before = plus(before, slices[k]);
    }
    for (uint k = first; k < first + length; ++k) {
        Totals own = load_totals(k);
        store_totals(k, before);
        before = plus(before, own);
    }
    if (needed && gl_LocalInvocationID.x == gl_WorkGroupSize.x - 1) {
        finish(before);
    }
}
