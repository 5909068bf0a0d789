// From an item's needs to its plan. Counting and writing both use this, so they cannot disagree.
#include "../scene.glsl"
#include "../tasks.glsl"
#include "../mesh/meshlets.glsl"
#include "../tessellation/tiles.glsl"
#include "../tiling.glsl"

bool uses_tiles = has_tiles();

// Otherwise its tiles stand for it.
bool gets_plan(Item item) {
    return !(uses_tiles && item.tile == 0 && wants_tiles(item.inner));
}

struct Rates {
    vec4 sides;
    vec2 inner;
    vec2 growth;  // As in Totals.
};

Rates scaled_rates(Item item, float scale) {
    set_tile(item.tile);
    bvec4 is_long = bvec4(uvec4(uses_tiles) & uvec4(outer_sides()) & uvec4(greaterThan(item.sides, vec4(tiled_above))));
    vec4 share = ldexp(vec4(1), -findMSB(plan.tiles.xyxy));
    vec4 whole = min(item.sides, mix(vec4(highest_whole_rate), vec4(highest_rate), is_long));
    vec4 rounded = long_edge_step * max(ceil(whole * scale / long_edge_step), 1) * share;
    vec2 inner = min(item.inner, highest_whole_rate);
    return Rates(mix(max(whole * scale, 1), rounded, is_long), max(inner * scale, 1),
                 vec2(inner.x * inner.y, inner.x + inner.y + dot(whole, mix(vec4(1), share, is_long))));
}

// Fills in the plan's rates, as lay_out in engine/src/mesh/triangles.cpp does.
void lay_out(Item item, Rates rates) {
    uint flags = stored_patches[item.patch_at].flags;
    uint poles = flags & outer_side_bits();
    plan.sides = uvec4(ceil(rates.sides));
    plan.inner = uvec2(ceil(rates.inner));
    bvec2 spanned = equal(max(plan.sides.xy, plan.sides.zw), uvec2(1));
    plan.omitted = poles;
    if (all(spanned)) {
        plan.omitted |= 10 | (poles >> 1 & 5);
    } else if (spanned.x && (poles & 5) == 0) {
        plan.omitted |= 5;
    } else if (spanned.y && ((poles & 10) == 0 || (flags & patch_is_lens) != 0)) {
        plan.omitted |= 10 | ((poles & 10) != 0 ? omit_last_of_side_0 : 0);
        // One vertex serves for the apex of a fan, since it has one normal.
        plan.sides.z = (flags & patch_is_fan) != 0 && (poles & 4) != 0 && job.fractional == 0 ? 1 : plan.sides.z;
    } else {
        plan.inner = max(plan.inner, 2);
    }
}

// Of its inner tasks, or of what the pipeline lists in their place.
uvec2 task_grid() {
    return job.pipeline == compute_pipeline        ? inner_task_counts()
           : job.pipeline == tessellation_pipeline ? lattice().tiles
                                                   : uvec2(divide_up(meshlet_count(), meshlets_per_tile), 1);
}

// Vertices, triangles, those, and ring tasks.
uvec4 plan_counts() {
    uvec2 grid = task_grid();
    uint ring = side_task_count(plan.sides.x) + side_task_count(plan.sides.y) + side_task_count(plan.sides.z) +
                side_task_count(plan.sides.w);
    return uvec4(vertex_count(), triangle_count(), grid.x * grid.y, job.pipeline == compute_pipeline ? ring : 0);
}
