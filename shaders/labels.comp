#version 450
// Each vertex's (u,v) on its patch's surface, and its ids. They stay as they are when control points
// move.
#include "tasks.glsl"
#include "each_vertex.glsl"
#include "instance.glsl"

layout(binding = 2, std430) writeonly buffer Labels { uvec2 labels[]; };

uvec2 ids;

void visit(uint vertex, uvec2 steps, uvec2 rates) {
    vertex += plan.first_vertex;
    if (job.uvs_at != 0) {
        vec2 u = vec2(rates.x - steps.x, steps.x) / rates.x;
        vec2 v = vec2(rates.y - steps.y, steps.y) / rates.y;
        enter_net(u, v);
        labels[job.uvs_at + vertex] = floatBitsToUint(surface_uv(u, v));
    }
    if (job.ids_at != 0) {
        labels[job.ids_at + vertex] = ids;
    }
}

void main() {
    if (take_task()) {
        ids = placed_ids(plan.instance, record.id);
        visit_each_vertex();
    }
}
