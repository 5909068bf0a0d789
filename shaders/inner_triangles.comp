#version 450
// Two triangles for each cell of the inner grid. A task walks down a band of one column of cells.
#include "job.glsl"
#include "layout.glsl"
#include "triangle_output.glsl"

void main() {
    Task task;
    if (!take_task(task)) {
        return;
    }
    PatchRecord record = records[job.first_item + task.item];
    if (record.omitted == omit_whole_patch) {
        return;
    }
    uint width = inner_width();
    uint cells = width - 1;
    uint band = task.index / cells;
    uint x = task.index - band * cells;
    uint first_triangle = record.first_triangle + triangles_before_side(4, record.omitted);
    for (uint y = band * run_length; y < min((band + 1) * run_length, cells); ++y) {
        uint corner = record.first_vertex + inner_vertex(uvec2(x, y) + 1);
        uint triangle = first_triangle + 2 * (y * cells + x);
        write_triple(triangle, corner + uvec3(0, 1, width + 1));
        write_triple(triangle + 1, corner + uvec3(0, width + 1, width));
    }
}
