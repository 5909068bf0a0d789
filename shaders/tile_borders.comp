#version 450
// The vertices between the tiles of one patch. Both tiles run this code on the same (u,v), and so
// get the same bits. Those on the patch's own edges are left to side_vertices.comp, and all of a
// cell's to cell_vertices.comp.
#include "tasks.glsl"
#include "doubts.glsl"
#include "vertex_output.glsl"
#include "patch_point.glsl"
#include "spot.glsl"

void main() {
    if (!take_task() || is_outer_side(task.part & 3) || is_cell()) {
        return;
    }
    load_instance(plan.instance);
    SideRun run = side_run();
    uint first_vertex = side_start(run.side);
    uint marks = 0;
    for (uint k = run.first, mark = 1; k < run.end; k += run.stride, mark <<= 1) {
        Spot spot = side_spot(run.side, k);
        ColumnPoint point = patch_point(spot.u, spot.v);
        if (spot.side == 4) {
            write_position(first_vertex + k, point.position);
        }
        write_normal(first_vertex + k, point.normal);
        marks |= point.doubtful ? mark : 0;
    }
    report_doubts(DoubtfulRun(plan.number, first_vertex + run.first, run.stride, marks));
}
