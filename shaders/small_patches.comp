#version 450
// A whole patch of a few vertices, for a software driver, where reading the net once for each side
// would be most of the work. It has one degree and no weights, and its edges' curves are its net's
// outer rows. A GPU fills its workgroups with the ordinary tasks of many small patches instead.
#define MAY_KEEP_NET
#include "tasks.glsl"
#include "doubts.glsl"
#include "patchloom/column.glsl"
#include "patchloom/curve.glsl"
#include "vertex_output.glsl"

const int row_size = MAX_DEGREE + 1;
ControlPoint net[row_size * row_size];
uint side;
bool reversed;

ControlPoint net_point(int i, int j) {
    return net[j * row_size + i];
}

float net_weight(int i, int j) {
    return 1;
}

ControlPoint chosen(bool is_first, ControlPoint first, ControlPoint second) {
    return ControlPoint(mix(second.high, first.high, bvec3(is_first)), mix(second.low, first.low, bvec3(is_first)));
}

// Chosen among constant places, since a variable index would put the net in memory.
ControlPoint rising_point(int i) {
    return chosen((side & 1) == 0, chosen(side == 0, net_point(i, 0), net_point(i, MAX_DEGREE)),
                  chosen(side == 3, net_point(0, i), net_point(MAX_DEGREE, i)));
}

ControlPoint curve_point(int i) {
    return chosen(reversed == (side >= 2), rising_point(i), rising_point(MAX_DEGREE - i));
}

float curve_weight(int i) {
    return 1;
}

// As side_vertices.comp places it.
vec3 ring_position(uint vertex) {
    side = side_of(vertex);
    reversed = (record.reversed_sides >> side & 1) != 0;
    uint k = vertex - side_start(side);
    uint rate = side_rate(side);
    vec3 position = single_curve_position(MAX_DEGREE, parameter(reversed ? rate - k : k, rate, 1.0 / rate));
    return k == 0 ? chosen(reversed, curve_point(MAX_DEGREE), curve_point(0)).high : position;
}

void main() {
    if (!take_task()) {
        return;
    }
    UNROLL for (int k = 0; k < row_size * row_size; ++k) {
        net[k] = entry_point(record.net, k);
    }
    keep_net(MAX_DEGREE, MAX_DEGREE);
    uint marks = 0;
    for (uint vertex = 0; vertex < vertex_count(); ++vertex) {
        uvec2 steps, rates;
        locate(vertex, steps, rates);
        reduce_column(MAX_DEGREE, MAX_DEGREE, parameter(steps.x, rates.x, 1.0 / rates.x));
        ColumnPoint point = column_point(parameter(steps.y, rates.y, 1.0 / rates.y));
        write_position(vertex, mix(point.position, ring_position(vertex), bvec3(vertex < side_start(4))));
        write_normal(vertex, point.normal);
        marks |= uint(point.doubtful) << vertex;
    }
    report_doubts(DoubtfulRun(plan.number, 0, 1, marks));
}
