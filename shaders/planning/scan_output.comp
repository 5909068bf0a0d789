#version 450
// Takes the prefix sum of the counts, and writes the indirect dispatches and the draw of the patches.
// If the mesh does not fit, it solves for a scale of the rates at which it must.
#include "../scene.glsl"
#include "../prefix_sum.glsl"
#include "../mesh/payload.glsl"
#include "../tessellation/tile_run.glsl"
#include "../tiling.glsl"
#include "rounds.glsl"

float fitting_scale(Totals all) {
    if (all.counts.x <= job.vertex_capacity) {
        return 1;
    }
    float room = 0.998 * float(job.vertex_capacity - 5 * all.plans - (has_tiles() ? frame.long_side_vertices : 0));
    float root = 2 * room / (all.growth.y + sqrt(all.growth.y * all.growth.y + 4 * all.growth.x * room));
    return min(root, 0.999);
}

void choose_scale(Totals all) {
    frame.outcome.scale = fitting_scale(all);
    bool lacks_tiles = view.level == 0 && !has_tiles();
    uint for_tiles = max(least_with_tiles(), vertices_per_tile * min(frame.tiles.end, 1u << 24));
    frame.outcome.wanted_vertices = max(all.counts.x, lacks_tiles ? for_tiles : 0);
    frame.outcome.excess = max(frame.outcome.excess, lacks_tiles ? frame.excess_without_tiles : frame.excess_with_tiles);
}

// tile.task says how a draw of mesh shaders finds its tiles.
DrawCommand draw_of(uint first_triangle, uint triangles, uint first_tile, uint tiles) {
    return DrawCommand(job.pipeline == compute_pipeline        ? uint[](3 * triangles, 1, 3 * first_triangle, 0, 0)
                       : job.pipeline == tessellation_pipeline ? uint[](tile_run, divide_up(tiles, tile_run), first_tile, 0, 0)
                                                               : uint[](divide_up(tiles, tiles_per_task), 1, 1, 0, 0));
}

// Each bin's inner tasks and then each bin's ring tasks, from `first` on.
void place_bins(uint first) {
    for (uint range = 0; range < 2 * bin_count; ++range) {
        uint end = first + frame.tasks_in_range[range];
        header.ranges[first_bin_range + range] = range_of(first, end);
        frame.next_task_in_range[range] = first;
        frame.tasks_in_range[range] = 0;  // For the next round.
        first = end;
    }
}

// The second pass goes on where the first ended.
void place_pass(Totals all) {
    bool is_second = culling.pass == in_second_pass;
    uvec4 before = is_second ? uvec4(frame.outcome.vertices, frame.outcome.triangles, frame.task_count, frame.plans.end) : uvec4(0);
    frame.before = before;
    frame.outcome.visible_patches = all.patches + (is_second ? frame.outcome.visible_patches : 0);
    frame.outcome.vertices = before.x + all.counts.x;
    frame.outcome.triangles = before.y + all.counts.y;
    frame.patch_draws[uint(is_second)] = draw_of(before.y, all.counts.y, before.z, all.counts.z);
    frame.patch_draws[2] = draw_of(0, before.y + all.counts.y, 0, before.z + all.counts.z);
    if (job.pipeline == mesh_pipeline) {
        frame.patch_draws[2].words[0] = divide_up(max(before.z, all.counts.z), tiles_per_task);
        frame.patch_draws[2].words[1] = 2;
    }
    frame.plans = range_of(before.w, before.w + all.plans);

    uvec3 ends = before.z + uvec3(0, all.counts.z, all.counts.z + all.counts.w);
    frame.task_count = ends.z;
    place_bins(ends.x);
    header.ranges[all_inner_tasks] = range_of(ends.x, ends.y);
    header.ranges[all_ring_tasks] = range_of(ends.y, ends.z);
    header.ranges[all_tile_borders] = range_of(ends.y, has_tiles() && frame.visible_tiles > 0 ? ends.z : ends.y);
    header.ranges[all_tasks] = range_of(ends.x, ends.z);
    header.ranges[all_steps] = range_of(ends.x, ends.z);
    header.ranges[all_steps].groups.z = run_length;
}

void main() {
    bool is_needed = is_round_needed();
    Totals all = scan_totals(is_needed ? run_count(item_count()) : 0);
    if (is_needed && is_last_invocation()) {
        if (argument == 0) {
            choose_scale(all);
        }
        place_pass(all);
    }
}
