#version 450
// The positions of boundary vertices, from their edge's own curve in the edge's own direction.
// An edge's degree picks the kernel, so every patch on it gets the same bits on any driver.
#include "job.glsl"
#include "patchloom/curve.glsl"
#include "vertex_output.glsl"

uint first_word;

ControlPoint curve_point(int i) {
    return indexed_point(first_word + i);
}

void main() {
    Task task;
    if (!take_task(task)) {
        return;
    }
    uint entry = job.first_item + 2 * task.item;
    uint first_vertex = words[entry] >> 1;
    bool reversed = (words[entry] & 1) != 0;
    uint header = words[entry + 1];
    int degree = DEGREE(words[header]);
    first_word = header + 1;

    Curve curve;
    load_curve(degree, curve);
    vec3 corner = curve_point(reversed ? degree : 0).high;

    // Step 0 stands for the side's own first corner, whichever end of the edge that is.
    Run run = run_along_side(task.index);
    for (uint k = run.first; k < run.end; k += job.lanes) {
        uint along = reversed && k != 0 ? job.level - k : k;
        write_position(first_vertex + along, k == 0 ? corner : curve_position(curve, parameter(k)));
    }
}
