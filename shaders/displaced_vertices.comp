#version 450
// Positions and normals, with a displacement. An invocation takes one step of a task.
#include "tasks.glsl"
#include "vertex_output.glsl"
#include "patch_vertex.glsl"

void main() {
    if (!take_task()) {
        return;
    }
    uint vertex = task_vertex(gl_WorkGroupID.z);
    if (vertex != no_vertex) {
        load_instance(plan.instance);
        write_vertex(vertex, vertex_at(spot_of(vertex)));
    }
}
