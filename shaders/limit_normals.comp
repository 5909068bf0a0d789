#version 450
// Replaces the normals that the other kernels doubted, an invocation for each. A workgroup takes the
// same step of many runs, since doubts lie at like places in their patches.
#include "tasks.glsl"
#include "doubts.glsl"
#include "loose.glsl"
#include "patchloom/limit_normal.glsl"
#include "vertex_output.glsl"
#include "whole_net.glsl"

// Proportional to (1 − t, t), without rounding.
vec2 exact_parameter(uint k, uint rate) {
    return parameter(k, rate, ldexp(1.0, -findMSB(2 * rate - 1)));
}

void main() {
    uint slot = invocation_number();
    if (slot >= doubts.count) {
        return;
    }
    DoubtfulRun run = doubts.runs[slot];
    uint k = gl_WorkGroupID.z;
    if ((run.marks >> k & 1) == 0) {
        return;
    }
    load_plan(run.plan);
    load_record(plan.record);
    Loose at;
    if (run.stride == 0) {
        at = load_loose(run.first_vertex);
    } else {
        uvec2 steps, rates;
        at.vertex = run.first_vertex + k * run.stride;
        locate(at.vertex, steps, rates);
        at.u = exact_parameter(steps.x, rates.x);
        at.v = exact_parameter(steps.y, rates.y);
    }
    vec3 normal = limit_normal(record.degrees, record.weighted, at.u, at.v);
    load_plan(doubts.runs[slot].plan);  // Again, so that it takes no registers meanwhile.
    load_instance(plan.instance);
    write_normal(at.vertex, normal);
}
