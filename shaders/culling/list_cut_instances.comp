#version 450
// Lists the placements of the instances that are cut, in the scene's order.
#include "../scene.glsl"
#include "../prefix_sum.glsl"
#include "instances.glsl"

void main() {
    uvec2 run = own_instances();
    if (run.x == run.y) {
        return;
    }
    uvec2 before = totals_before().counts.xy;
    for (uint number = run.x; number < run.y; ++number) {
        if ((choices[lists.choices_at + number].state_and_draw & is_cut) != 0) {
            StoredPlacement placed = placement_of(number);
            placed.first_cluster = before.y;
            stored_placements[job.placements_at + before.x] = placed;
            before += uvec2(1, prototypes[lists.prototypes_at + placed.prototype].cluster_count);
        }
    }
}
