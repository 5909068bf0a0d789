#version 450
// The positions of boundary vertices, from their edge's own curve in the edge's own direction.
// One kernel does all of a surface's, so every patch on an edge gets the same bits on any driver.
#include "tasks.glsl"
#include "edge.glsl"
#include "vertex_output.glsl"

void main() {
    if (!take_task()) {
        return;
    }
    load_instance(plan.instance);
    SideRun run = side_run();
    bool reversed = load_edge(run.side);
    vec3 corner = curve_point(reversed ? curve.degree : 0).high;
    uint first_vertex = side_start(run.side);
    float step = 1.0 / run.rate;

    // Step 0 stands for the side's own first corner, whichever end of the edge that is.
    for (uint k = run.first; k < run.end; k += run.stride) {
        uint along = reversed && k != 0 ? run.rate - k : k;
        write_position(first_vertex + along, k == 0 ? corner : curve_position(parameter(k, run.rate, step)));
    }
}
