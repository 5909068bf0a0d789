#version 450
// The triangles between each side and the inner grid, or the far side.
#include "tasks.glsl"
#include "stitching.glsl"
#include "triangle_output.glsl"

void main() {
    if (!take_task() || plan.omitted == omit_whole_patch) {
        return;
    }
    load_instance(plan.instance);
    SideRun run = side_run();
    Strip strip = strip_of(run.side);
    uint first_outer = triangles_before_side(run.side);
    uint first_inner = first_outer + strip.outer_triangles;
    for (uint k = run.first; k < run.end; k += run.stride) {
        if (k < strip.outer_triangles) {
            write_triangle(first_outer + k, outer_triangle(strip, k));
        }
        if (has_grid() && k > 0 && k + 1 < strip.count) {
            write_triangle(first_inner + k - 1, inner_triangle(strip, k));
        }
    }
}
