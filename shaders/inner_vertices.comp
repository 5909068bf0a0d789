#version 450
// The positions and normals of the inner grid. A task reduces a column and walks down a band of
// its rows, while its neighbours write the neighbouring vertices.
//
// A software driver wants another shape. Its caches favour a task that writes consecutive vertices,
// so there the patch is transposed. And a load costs nearly as much as a store, so a task keeps its
// net for many columns. On a GPU that would scatter the writes and cost registers.
#include "job.glsl"
#include "doubts.glsl"
#include "layout.glsl"
#include "patchloom/column.glsl"
#include "vertex_output.glsl"

layout(constant_id = 0) const bool software = false;

PatchRecord record;

ivec2 turned(ivec2 pair) {
    return software ? pair.yx : pair;
}

ControlPoint stored_point(int i, int j) {
    ivec2 at = turned(ivec2(i, j));
    return indexed_point(record.net + at.y * (DEGREE(record.degree_u) + 1) + at.x);
}

#ifdef FIXED_DEGREE
ControlPoint kept[FIXED_DEGREE + 1][FIXED_DEGREE + 1];

void load_net() {
    if (software) {
        UNROLL for (int j = 0; j <= FIXED_DEGREE; ++j) {
            UNROLL for (int i = 0; i <= FIXED_DEGREE; ++i) {
                kept[j][i] = stored_point(i, j);
            }
        }
    }
}

ControlPoint net_point(int i, int j) {
    return software ? kept[j][i] : stored_point(i, j);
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
    ivec2 degrees = turned(ivec2(record.degree_u, record.degree_v));
    uint stride = software ? 1 : inner_width();

    uint band = task.index / job.lanes;
    uint first_row = 1 + band * run_length;
    uint end_row = min(first_row + run_length, job.level);
    for (uint x = 1 + task.index - band * job.lanes; x < job.level; x += job.lanes) {
        Column column;
        reduce_column(DEGREE(degrees.x), DEGREE(degrees.y), parameter(x), column);

        uint first_vertex = inner_vertex(turned(ivec2(x, first_row)));
        uint vertex = record.first_vertex + first_vertex;
        uint marks = 0;
        for (uint y = first_row, mark = 1; y < end_row; ++y, mark <<= 1, vertex += stride) {
            ColumnPoint point = column_point(column, parameter(y));
            write_position(vertex, point.position);
            write_normal(vertex, software ? -point.normal : point.normal);
            marks |= point.doubtful ? mark : 0;
        }
        report_doubts(DoubtfulRun(job.first_item + task.item, first_vertex, stride, marks));
    }
}
