#version 450
// Replaces the normals that the other kernels doubted, an invocation for each.
#include "job.glsl"
#include "doubts.glsl"
#include "layout.glsl"
#include "patchloom/limit_normal.glsl"
#include "vertex_output.glsl"

PatchRecord record;

ControlPoint net_point(int i, int j) {
    return indexed_point(record.net + j * (record.degree_u + 1) + i);
}

// Proportional to (1 − t, t), without rounding.
vec2 exact_parameter(uint k) {
    return vec2(job.level - k, k) * ldexp(1.0, -findMSB(2 * job.level - 1));
}

void main() {
    uint group = gl_WorkGroupID.y * job.max_groups + gl_WorkGroupID.x;
    uint slot = group * runs_per_group + gl_LocalInvocationID.x / run_length;
    if (slot >= doubts.count) {
        return;
    }
    DoubtfulRun run = doubts.runs[slot];
    uint k = gl_LocalInvocationID.x % run_length;
    if ((run.marks >> k & 1) == 0) {
        return;
    }
    record = records[run.record];
    uint vertex = run.first_vertex + k * run.stride;
    uvec2 at = grid_point(vertex);
    write_normal(record.first_vertex + vertex,
                 limit_normal(ivec2(record.degree_u, record.degree_v), exact_parameter(at.x),
                              exact_parameter(at.y)));
}
