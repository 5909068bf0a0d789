#version 450
// The indices of a line for each segment of each side that lies on an edge of the model. Both faces on
// an edge list it, since either may be culled.
#include "tasks.glsl"
#include "stitching.glsl"

layout(binding = 2, std430) buffer Lines {
    uint command[line_command_words];  // A VkDrawIndexedIndirectCommand.
    uvec2 lines[];
};

void main() {
    if (!take_task()) {
        return;
    }
    SideRun run = side_run();
    if (!is_outer_side(run.side) || (stored_patches[plan.record].flags >> patch_outline_shift + run.side & 1) == 0) {
        return;
    }
    uint next = atomicAdd(command[0], 2 * divide_up(run.end - min(run.first, run.end), run.stride)) / 2;
    for (uint k = run.first; k < run.end; k += run.stride) {
        lines[next++] = plan.first_vertex + uvec2(on_side(run.side, k), on_side(run.side, k + 1));
    }
}
