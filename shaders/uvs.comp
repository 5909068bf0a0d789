#version 450
// Each vertex's (u,v) on its patch's surface. They stay as they are when control points move.
#include "tasks.glsl"

layout(binding = 2, std430) writeonly buffer Uvs { vec2 uvs[]; };

void write_uv(uint vertex, uvec2 steps, uvec2 rates) {
    uvs[3 * job.vertex_capacity + plan.first_vertex + vertex] = surface_uv(vec2(steps) / vec2(rates), equal(steps, rates));
}

void main() {
    if (!take_task()) {
        return;
    }
    if ((task.part & ring_mark) != 0) {
        SideRun run = side_run();
        for (uint k = run.first; k < run.end; k += run.stride) {
            write_uv(side_start(run.side) + k, from_side(run.side, k, 0, uvec2(run.rate)), uvec2(run.rate));
        }
        return;
    }
    Block block = inner_block();
    for (uint x = block.first.x; x < block.end.x; ++x) {
        for (uint y = block.first.y; y < block.end.y; ++y) {
            write_uv(inner_vertex(turned(uvec2(x, y))), turned(uvec2(x, y)), plan.inner);
        }
    }
}
