#version 450
// Drops the clusters that are out of view or face away, and counts the patches of the rest.
#include "../scene.glsl"
#include "../prefix_sum.glsl"
#include "../instance.glsl"
#include "clusters.glsl"
#include "frustum.glsl"

// The last whose clusters start at or before this one.
uint placement_with(uint cluster) {
    uint low = 0;
    for (uint high = frame.outcome.cut_instances; low + 1 < high;) {
        uint middle = (low + high) / 2;
        bool is_after = stored_placements[job.placements_at + middle].first_cluster > cluster;
        high = is_after ? middle : high;
        low = is_after ? low : middle;
    }
    return low;
}

void main() {
    if (workgroup_is_past(run_count(frame.clusters.end))) {
        return;
    }
    uvec2 run = own_run(frame.clusters.end);
    uint patches = 0;
    for (uint number = run.x; number < run.y; ++number) {
        uint placement = placement_with(number);
        uint cluster = number - stored_placements[job.placements_at + placement].first_cluster;
        Prototype prototype = prototype_placed(placement);
        load_instance(placement);
        Bounds box = bounds[prototype.bounds_at + 1 + cluster];
        bool is_culled = box.half_size.x < 0 || is_out_of_view(clip_box(instance_to_clip(), box)) || faces_away(box);
        cluster_entries[lists.clusters_at + number] = ClusterEntry(placement, is_culled ? ~0u : cluster);
        patches += is_culled ? 0 : patches_in(prototype, cluster);
    }
    store_run_totals(Totals(uvec4(patches, 0, 0, 0), vec2(0), 0, 0));
}
