#version 450
// Stitches each side to the inner grid, or to the far side, as engine/src/mesh/triangles.cpp does.
#include "tasks.glsl"
#include "triangle_output.glsl"

uint on_side(uint side, uint along) {
    return along < side_rate(side) ? side_start(side) + along : side_start((side + 1) % 4);
}

// How many of a row's `count` segments have their midpoints before that of segment k of `rate`.
// A float division, corrected, is much cheaper than an integer one.
uint midpoints_before(uint k, uint rate, uint count, bool or_level) {
    uint top = (2 * k + 1) * count + rate - (or_level ? 0 : 1);
    uint guess = uint(float(top) / float(2 * rate) + 0.5);
    return guess * 2 * rate > top ? guess - 1 : guess;
}

void main() {
    if (!take_task() || plan.omitted == omit_whole_patch) {
        return;
    }
    load_instance(plan.instance);
    SideRun run = side_run();
    uint far = (run.side + 2) % 4;
    uint count = !has_grid() ? side_rate(far) : (run.side & 1) == 0 ? plan.inner.x : plan.inner.y;
    uint start = inner_vertex(from_side(run.side, 0, 1, plan.inner));
    uint stride = inner_vertex(from_side(run.side, 1, 1, plan.inner)) - start;
    bool on_segments = (plan.omitted >> run.side & 1) == 0;
    uint first_outer = triangles_before_side(run.side);
    uint first_inner = first_outer + (on_segments ? run.rate : 0);

    for (uint k = run.first; k < run.end; k += run.stride) {
        if (on_segments) {
            uint along = midpoints_before(k, run.rate, count, true);
            uint apex = has_grid() ? start + min(max(along, 1), count - 1) * stride : on_side(far, count - along);
            write_triangle(first_outer + k, uvec3(on_side(run.side, k), on_side(run.side, k + 1), apex));
        }
        if (has_grid() && k > 0 && k + 1 < count) {
            uint apex = on_side(run.side, midpoints_before(k, count, run.rate, false));
            write_triangle(first_inner + k - 1, uvec3(apex, start + (k + 1) * stride, start + k * stride));
        }
    }
}
