#version 450
// An item for each patch of each cluster in view.
#include "../scene.glsl"
#include "../prefix_sum.glsl"
#include "clusters.glsl"

void main() {
    uvec2 run = own_run(frame.clusters.end);
    if (run.x == run.y) {
        return;
    }
    uint at = lists.items_at + totals_before().counts.x;
    for (uint number = run.x; number < run.y; ++number) {
        ClusterEntry entry = cluster_entries[lists.clusters_at + number];
        if (entry.cluster != ~0u) {
            Prototype prototype = prototype_placed(entry.placement);
            uint first = prototype.bounds_at + 1 + prototype.cluster_count + steps_per_patch * cluster_size * entry.cluster;
            for (uint k = 0; k < patches_in(prototype, entry.cluster); ++k, ++at) {
                items[at].placement = entry.placement;
                items[at].patch_at = first + steps_per_patch * k;
            }
        }
    }
}
