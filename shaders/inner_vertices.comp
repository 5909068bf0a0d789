#version 450
// The positions and normals of the inner grid. A task reduces a column and walks down a band of
// its rows, while its neighbours write the neighbouring vertices.
#include "job.glsl"
#include "doubts.glsl"
#include "layout.glsl"
#include "patchloom/column.glsl"
#include "vertex_output.glsl"

// On a software driver a load costs nearly as much as a store, so there a task loads its net once
// and takes many columns. On a GPU that would cost registers and scatter the writes.
layout(constant_id = 0) const bool keep_net = false;

PatchRecord record;

ControlPoint stored_point(int i, int j) {
    return indexed_point(record.net + j * (DEGREE(record.degree_u) + 1) + i);
}

#ifdef FIXED_DEGREE
ControlPoint kept[FIXED_DEGREE + 1][FIXED_DEGREE + 1];

void load_net() {
    if (keep_net) {
        UNROLL for (int j = 0; j <= FIXED_DEGREE; ++j) {
            UNROLL for (int i = 0; i <= FIXED_DEGREE; ++i) {
                kept[j][i] = stored_point(i, j);
            }
        }
    }
}

ControlPoint net_point(int i, int j) {
    return keep_net ? kept[j][i] : stored_point(i, j);
}
#else
void load_net() {}

ControlPoint net_point(int i, int j) {
    return stored_point(i, j);
}
#endif

void main() {
    Task task;
    if (!take_task(task)) {
        return;
    }
    record = records[job.first_item + task.item];
    load_net();

    uint band = task.index / job.lanes;
    uint first_row = 1 + band * run_length;
    uint end_row = min(first_row + run_length, job.level);
    for (uint x = 1 + task.index - band * job.lanes; x < job.level; x += job.lanes) {
        Column column;
        reduce_column(DEGREE(record.degree_u), DEGREE(record.degree_v), parameter(x), column);

        uint first_vertex = inner_vertex(uvec2(x, first_row));
        uint vertex = record.first_vertex + first_vertex;
        uint marks = 0;
        for (uint y = first_row, mark = 1; y < end_row; ++y, mark <<= 1, vertex += inner_width()) {
            ColumnPoint point = column_point(column, parameter(y));
            write_position(vertex, point.position);
            write_normal(vertex, point.normal);
            marks |= point.doubtful ? mark : 0;
        }
        report_doubts(DoubtfulRun(job.first_item + task.item, first_vertex, inner_width(), marks));
    }
}
