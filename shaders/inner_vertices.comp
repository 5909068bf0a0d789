#version 450
// The positions and normals of the inner grid. A task reduces a column and walks down a band of its
// rows. On a software driver a load costs nearly as much as a store, so there a task keeps its net
// for many columns. On a GPU that would scatter the writes and cost registers.
#define MAY_KEEP_NET
#include "tasks.glsl"
#include "doubts.glsl"
#include "patchloom/column.glsl"
#include "vertex_output.glsl"

uint entry_at(int i, int j) {
    uvec2 at = turned(uvec2(i, j));
    return at.y * (DEGREE(record.degrees.x) + 1) + at.x;
}

float net_weight(int i, int j) {
    return net_entry_weight(entry_at(i, j));
}

ControlPoint net_point(int i, int j) {
    return entry_point(record.net, entry_at(i, j));
}

void main() {
    if (!take_task()) {
        return;
    }
    begin_run();
    uvec2 degrees = turned(record.degrees);
    keep_net(DEGREE(degrees.x), DEGREE(degrees.y));
    uvec2 rates = turned(plan.inner * plan.tiles);
    uvec2 before = turned(plan.inner * plan.tile);
    uint stride = software ? 1 : plan.inner.x - 1;

    Block block = inner_block();
    for (uint x = block.first.x; x < block.end.x; ++x) {
        reduce_column(DEGREE(degrees.x), DEGREE(degrees.y), parameter(before.x + x, rates.x, 1.0 / rates.x));

        uint first_vertex = inner_vertex(turned(uvec2(x, block.first.y)));
        uint first_row = before.y + block.first.y;
        float row_step = 1.0 / rates.y;
        uint rows = block.end.y - block.first.y;
        uint marks = 0;
        for (uint k = 0; k < rows; ++k) {
            ColumnPoint point = column_point(parameter(first_row + k, rates.y, row_step));
            marks |= uint(point.doubtful) << k;
            write_run_position(first_vertex + k * stride, point.position);
            write_run_normal(first_vertex + k * stride, software ? -point.normal : point.normal);
        }
        report_doubts(DoubtfulRun(plan.number, first_vertex, stride, marks));
        if (!software) {
            break;  // So the compiler knows that nothing is kept for another column.
        }
    }
}
