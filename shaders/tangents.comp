#version 450
// Each vertex's tangent, made square to the normal that is already written.
#include "tasks.glsl"
#include "each_vertex.glsl"
#include "instance.glsl"
#include "loose.glsl"
#include "patch_point.glsl"
#include "patchloom/compact_normal.glsl"

layout(binding = 2, std430) buffer Vertices { uint vertex_words[]; };

vec3 written_normal(uint vertex) {
    if (compact) {
        return unfolded_normal(unpackSnorm2x16(vertex_words[3 * job.vertex_capacity + vertex]));
    }
    uint from = 3 * (job.vertex_capacity + vertex);
    return uintBitsToFloat(uvec3(vertex_words[from], vertex_words[from + 1], vertex_words[from + 2]));
}

void write_tangent(uint vertex, vec2 u, vec2 v) {
    vertex += plan.first_vertex;
    enter_net(u, v);
    uvec4 tangent = floatBitsToUint(placed_tangent(regular_point(u, v).along_u, written_normal(vertex)));
    for (uint i = 0; i < 4; ++i) {
        vertex_words[2 * job.tangents_at + 4 * vertex + i] = tangent[i];
    }
}

void visit(uint vertex, uvec2 steps, uvec2 rates) {
    write_tangent(vertex, parameter(steps.x, rates.x, 1.0 / rates.x), parameter(steps.y, rates.y, 1.0 / rates.y));
}

void main() {
#ifdef LOOSE
    uint number = header.ranges[argument].first + invocation_number();
    if (number < header.ranges[argument].end) {
        Loose loose = load_loose(number);
        write_tangent(loose.vertex, loose.u, loose.v);
    }
#else
    if (take_task()) {
        load_instance(plan.instance);
        visit_each_vertex();
    }
#endif
}
