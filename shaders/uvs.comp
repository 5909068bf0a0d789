#version 450
// Each vertex's (u,v) on its patch's surface. They stay as they are when control points move.
#include "job.glsl"
#include "layout.glsl"

layout(binding = 2, std430) writeonly buffer Pairs { vec2 pairs[]; };

void main() {
    Task task;
    if (!take_task(task)) {
        return;
    }
    PatchRecord record = records[job.first_item + task.item];
    uvec2 at = grid_point(task.index);
    precise vec2 uv = record.domain.xy + (record.domain.zw - record.domain.xy) * (vec2(at) * job.step);
    // Exact at the far side too, so that neighbours agree.
    pairs[3 * job.vertex_count + record.first_vertex + task.index] =
        mix(uv, record.domain.zw, equal(at, uvec2(job.level)));
}
