#version 450
// Gives the instances that are cut their places, and sizes the list of their clusters.
#include "../scene.glsl"
#include "../prefix_sum.glsl"

void main() {
    Totals all = scan_totals(divide_up(culling.instance_count, instances_per_run));
    if (is_last_invocation()) {
        frame.outcome.cut_instances = all.counts.x;
        frame.clusters = range_of(0, run_count(all.counts.y));
        frame.clusters.end = all.counts.y;
        uint wanted = 0;
        for (uint size = 0; size < size_classes; ++size) {
            wanted += min(frame.patches_by_size[size], 1u << 26);
        }
        frame.outcome.wanted_items = frame.overflowed_sizes != 0 ? 1u << 26 : wanted;
    }
}
