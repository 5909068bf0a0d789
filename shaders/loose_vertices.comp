#version 450
// An invocation for each loose vertex. One on an edge has its position from the host, so that every
// face there has the same bits.
#include "tasks.glsl"
#include "doubts.glsl"
#include "loose.glsl"
#include "instance.glsl"
#include "patch_point.glsl"
#include "patchloom/compact_normal.glsl"

layout(binding = 2, std430) writeonly buffer Vertices { uint output_words[]; };

void write_words(uint first, uvec3 values, uint count) {
    for (uint i = 0; i < count; ++i) {
        output_words[first + i] = values[i];
    }
}

void main() {
    uint number = header.ranges[argument].first + invocation_number();
    if (number >= header.ranges[argument].end) {
        return;
    }
    Loose loose = load_loose(number);
    ColumnPoint point = patch_point(loose.u, loose.v);
    uint vertex = plan.first_vertex + loose.vertex;
    write_words(3 * vertex, floatBitsToUint(loose.on_edge ? loose.position : point.position), 3);
    if (compact) {
        output_words[3 * job.vertex_capacity + vertex] = packSnorm2x16(folded_normal(point.normal));
    } else {
        write_words(3 * (job.vertex_capacity + vertex), floatBitsToUint(point.normal), 3);
    }
    report_doubts(DoubtfulRun(plan.number, number, 0, uint(point.doubtful)));
    if (job.uvs_at != 0) {
        vec2 uv = surface_uv(loose.u, loose.v);
        write_words(2 * (job.uvs_at + vertex), uvec3(floatBitsToUint(uv), 0), 2);
    }
    if (job.ids_at != 0) {
        write_words(2 * (job.ids_at + vertex), uvec3(record.id, 0, 0), 2);
    }
}
