#version 450
// Boundary vertices. A position comes from the edge's own curve in the edge's own direction, so every
// patch on the edge gets the same bits. A normal belongs to the patch, so creases stay sharp.
#include "tasks.glsl"
#include "doubts.glsl"
#include "edge.glsl"
#include "patchloom/column.glsl"
#include "vertex_output.glsl"

// The side and the row of points inside it decide the normal. As a patch of degree 1 in u, with
// u inward and v along the side, their first column is the side, and their normal is reversed.
uint entry_at(int i, int j) {
    uvec2 degrees = uvec2(DEGREE(record.degrees.x), DEGREE(record.degrees.y));
    uvec2 at = from_side(task.part & 3, j, i, degrees);
    return at.y * (degrees.x + 1) + at.x;
}

ControlPoint net_point(int i, int j) {
    return entry_point(record.net, entry_at(i, j));
}

float net_weight(int i, int j) {
    return net_entry_weight(entry_at(i, j));
}

// `rate` and `before` are the whole side's, of which a tile has a part.
void write_positions(SideRun run, uint rate, uint before) {
    bool reversed = open_edge(run.side);
    load_curve(edge_record.degree);
    vec3 corner = reversed ? curve_point(edge_record.degree).high : curve.anchor.high;
    uint first_vertex = side_start(run.side);

    // Where a tile's next side leaves the edge, its first vertex is still the edge's.
    uint end = run.end + uint(run.end == run.rate && !is_outer_side((run.side + 1) % 4));
    float step = 1.0 / rate;
    for (uint k = run.first; k < end; k += run.stride) {
        uint along = before + k;
        vec3 position = curve_position(parameter(reversed ? rate - along : along, rate, step));
        write_run_position(k == run.rate && run.side == 3 ? 0 : first_vertex + k, along == 0 ? corner : position);
    }
}

// At a side's first corner, where the side before it is collapsed. The tangent into the patch tends to
// that of the column inside. It is short if that has no direction either.
vec3 pole_normal() {
    ControlPoint next = net_point(0, 1);
    return cross(unit(difference(next, net_point(0, 0))), unit(difference(net_point(1, 1), next)));
}

void write_normals(SideRun run, uint rate, uint before) {
    uint first_vertex = side_start(run.side) + run.first;
    uint first_step = before + run.first;
    uint count = divide_up(run.end - min(run.first, run.end), run.stride);
    bool is_at_pole = first_step == 0 && (record.poles >> (run.side + 3) % 4 & 1) != 0;
    vec3 at_pole = pole_normal();
    uint marks = uint(is_at_pole && dot(at_pole, at_pole) < doubtful_below);
    if (is_at_pole) {
        write_run_normal(first_vertex, unit(at_pole));
    }

    // Beside a collapsed side, the tangent along it tends to that of the row inside.
    vec2 row = (record.poles >> run.side & 1) == 0 ? vec2(1, 0) : vec2(0, 1);
    reduce_column(1, DEGREE((run.side & 1) == 0 ? record.degrees.x : record.degrees.y), row);
    for (uint k = uint(is_at_pole); k < count; ++k) {
        ColumnPoint point = column_point(parameter(first_step + k * run.stride, rate, 1.0 / rate));
        marks |= uint(point.doubtful) << k;
        write_run_normal(first_vertex + k * run.stride, -point.normal);
    }
    report_doubts(DoubtfulRun(plan.number, first_vertex, run.stride, marks));
}

void main() {
    if (!take_task() || !is_outer_side(task.part & 3)) {
        return;
    }
    begin_run();
    SideRun run = side_run();
    uint rate = run.rate * tiles_along(run.side);
    uint before = run.rate * tiles_before(run.side);
    write_positions(run, rate, before);
    write_normals(run, rate, before);
}
