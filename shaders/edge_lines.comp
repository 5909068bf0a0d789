#version 450
// The indices of a line for each segment of each side that lies on an edge of the model. Both faces on
// an edge list it, since either may be culled.
#include "tasks.glsl"
#include "stitching.glsl"

layout(binding = 2, std430) buffer Lines {
    uint commands[2][line_command_words];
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
    uint indices = 2 * divide_up(run.end - min(run.first, run.end), run.stride);
    bool is_open = stored_links[plan.record + 2].next_sides[run.side] == 4 * plan.record + run.side;
    // Shared lines fill the list from its start, and open ones from its end.
    uint next = atomicAdd(commands[uint(is_open)][0], indices) / 2;
    if (is_open) {
        next = (atomicAdd(commands[1][2], -indices) - indices) / 2 - line_command_words;
    }
    for (uint k = run.first; k < run.end; k += run.stride) {
        lines[next++] = plan.first_vertex + uvec2(on_side(run.side, k), on_side(run.side, k + 1));
    }
}
