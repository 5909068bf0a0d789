#version 450
// The normals of boundary vertices. They belong to the patch, not the edge, so creases stay sharp.
#include "job.glsl"
#include "doubts.glsl"
#include "layout.glsl"
#include "patchloom/column.glsl"
#include "vertex_output.glsl"

PatchRecord record;
uint side;

// The side and the row of points inside it decide the normal. As a patch of degree 1 in u, with
// u inward and v along the side, their first column is the side, and their normal is reversed.
ControlPoint net_point(int i, int j) {
    uvec2 degrees = uvec2(DEGREE(record.degree_u), DEGREE(record.degree_v));
    uvec2 at = from_side(side, j, i, degrees);
    return indexed_point(record.net + at.y * (degrees.x + 1) + at.x);
}

void main() {
    Task task;
    if (!take_task(task)) {
        return;
    }
    record = records[job.first_item + task.item];
    uint runs_per_side = job.tasks_per_item / 4;
    side = task.index / runs_per_side;

    // Beside a collapsed side, the tangent along it tends to that of the row inside.
    vec2 row = (record.collapsed_sides >> side & 1) == 0 ? vec2(1, 0) : vec2(0, 1);
    Column column;
    reduce_column(1, DEGREE((side & 1) == 0 ? record.degree_u : record.degree_v), row, column);

    Run run = run_along_side(task.index - side * runs_per_side);
    uint first_vertex = side * job.level;
    uint marks = 0;
    for (uint k = run.first, mark = 1; k < run.end; k += job.lanes, mark <<= 1) {
        ColumnPoint point = column_point(column, parameter(k));
        write_normal(record.first_vertex + first_vertex + k, -point.normal);
        marks |= point.doubtful ? mark : 0;
    }
    report_doubts(DoubtfulRun(job.first_item + task.item, first_vertex + run.first, job.lanes, marks));
}
