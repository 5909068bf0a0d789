#version 450
// Positions and normals, with a displacement. An invocation takes one step of a task.
#include "tasks.glsl"
#include "vertex_output.glsl"
#include "patch_vertex.glsl"

void main() {
    if (!take_task()) {
        return;
    }
    load_instance(plan.instance);
    uint vertex;
    Spot spot;
    if ((task.part & ring_mark) != 0) {
        SideRun run = side_run();
        uint k = run.first + gl_WorkGroupID.z * run.stride;
        if (k >= run.end) {
            return;
        }
        vertex = side_start(run.side) + k;
        spot = side_spot(run.side, k);
    } else {
        Block block = inner_block();
        if (block.first.y + gl_WorkGroupID.z >= block.end.y) {
            return;
        }
        uvec2 at = turned(block.first + uvec2(0, gl_WorkGroupID.z));
        vertex = inner_vertex(at);
        spot = grid_spot(at);
    }
    PatchVertex made = vertex_at(spot);
    write_triple(plan.first_vertex + vertex, floatBitsToUint(made.position));
    write_placed_normal(vertex, made.normal);
}
