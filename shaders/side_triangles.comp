#version 450
// Stitches each side to the inner grid, as engine/src/mesh/triangles.cpp does.
#include "job.glsl"
#include "layout.glsl"
#include "triangle_output.glsl"

uint side;

uint outer(uint along) {
    return along < job.level ? side * job.level + along : (side + 1) % 4 * job.level;
}

uint inner(uint along) {
    return job.level == 1 ? (side + 2) % 4
                          : inner_vertex(from_side(side, along, 1, uvec2(job.level)));
}

void main() {
    Task task;
    if (!take_task(task)) {
        return;
    }
    PatchRecord record = records[job.first_item + task.item];
    if (record.omitted == omit_whole_patch) {
        return;
    }
    uint runs_per_side = job.tasks_per_item / 4;
    side = task.index / runs_per_side;
    bool on_segments = (record.omitted >> side & 1) == 0;
    uint first_outer = record.first_triangle + triangles_before_side(side, record.omitted);
    uint first_inner = first_outer + (on_segments ? job.level : 0);

    Run run = run_along_side(task.index - side * runs_per_side);
    for (uint k = run.first; k < run.end; k += job.lanes) {
        uint apex = inner(min(k + 1, job.level - 1));
        if (on_segments) {
            write_triple(first_outer + k, record.first_vertex + uvec3(outer(k), outer(k + 1), apex));
        }
        if (k > 0 && k + 1 < job.level) {
            write_triple(first_inner + k - 1, record.first_vertex + uvec3(outer(k), apex, inner(k)));
        }
    }
}
