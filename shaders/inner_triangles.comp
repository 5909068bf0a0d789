#version 450
// Two triangles for each cell of the inner grid.
#include "tasks.glsl"
#include "stitching.glsl"
#include "triangle_output.glsl"

void main() {
    if (!take_task() || plan.omitted == omit_whole_patch) {
        return;
    }
    load_instance(plan.instance);
    uint width = plan.inner.x - 1;
    uint first_triangle = triangles_before_side(4);
    Block block = inner_block();
    uvec2 end = min(block.end, turned(plan.inner - 1));
    for (uint x = block.first.x; x < end.x; ++x) {
        for (uint y = block.first.y; y < end.y; ++y) {
            uvec2 at = turned(uvec2(x, y));
            uint corner = inner_vertex(at);
            uint triangle = first_triangle + 2 * ((at.y - 1) * (width - 1) + at.x - 1);
            write_triangle(triangle, cell_triangle(corner, width, 0));
            write_triangle(triangle + 1, cell_triangle(corner, width, 1));
        }
    }
}
