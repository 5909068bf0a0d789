#version 450
// The positions and normals of cells. Their grids do not follow the lines of their patches, so there
// is no column to reduce, and each vertex is evaluated on its own.
#include "../tasks.glsl"
#include "../vertex_output.glsl"
#include "../patch_vertex.glsl"

void main() {
    if (!take_task()) {
        return;
    }
    load_instance(plan.instance);
    for (uint step = 0; step < run_length; ++step) {
        uint vertex = task_vertex(step);
        if (vertex == no_vertex) {
            break;
        }
        write_vertex(vertex, vertex_at(spot_of(vertex)));
    }
}
