#version 450
// Gives the clusters in view their places in the list of items, and sizes it.
#include "../scene.glsl"
#include "../prefix_sum.glsl"

void main() {
    Totals all = scan_totals(run_count(frame.clusters.end));
    if (is_last_invocation()) {
        frame.items = range_of(0, all.counts.x);
        frame.tiles = range_of(0, 0);
    }
}
