// From demands to a plan. Counting and writing both use this, so they cannot disagree.
#define PLANNING
#include "../tasks.glsl"
#include "../tessellation/tiles.glsl"
#include "demands.glsl"

struct Rates {
    vec4 sides;
    vec2 inner;
};

// The sides on an edge are linked in a ring. Each takes the greatest of their demands.
float edge_demand(uint first_item, uint own_side) {
    float rate = 0;
    uint side = own_side;
    do {
        vec2 demand = demand_of(first_item + side / 4);
        rate = max(rate, (side & 1) == 0 ? demand.x : demand.y);
        side = words[job.links_at + side];
    } while (side != own_side);
    return rate;
}

Rates item_rates(uint item) {
    uint patch_number = item % job.patch_count;
    uint first_item = item - patch_number;
    uint first_side = 4 * patch_number;
    load_record(patch_number);
    return Rates(vec4(edge_demand(first_item, first_side), edge_demand(first_item, first_side + 1),
                      edge_demand(first_item, first_side + 2), edge_demand(first_item, first_side + 3)),
                 demand_of(item));
}

Rates scaled(Rates rates, float scale) {
    return Rates(max(rates.sides * scale, 1), max(rates.inner * scale, 1));
}

// Fills in the plan's rates, as lay_out in engine/src/mesh/triangles.cpp does.
void lay_out(Rates rates) {
    plan.sides = uvec4(ceil(rates.sides));
    plan.inner = uvec2(ceil(rates.inner));
    bvec2 spanned = equal(max(plan.sides.xy, plan.sides.zw), uvec2(1));
    plan.omitted = record.poles;
    if (all(spanned)) {
        plan.omitted |= 10 | (record.poles >> 1 & 5);
    } else if (spanned.x && (record.poles & 5) == 0) {
        plan.omitted |= 5;
    } else if (spanned.y && (record.poles & 10) == 0) {
        plan.omitted |= 10;
    } else {
        plan.inner = max(plan.inner, 2);
    }
}

// Vertices, triangles, inner tasks or tiles, and ring tasks.
uvec4 plan_counts() {
    uvec2 grid = job.as_tiles != 0 ? tile_counts() : inner_task_counts();
    uint ring = side_task_count(plan.sides.x) + side_task_count(plan.sides.y) + side_task_count(plan.sides.z) +
                side_task_count(plan.sides.w);
    return uvec4(vertex_count(), triangle_count(), grid.x * grid.y, job.as_tiles != 0 ? 0 : ring);
}

// A group takes consecutive items, and its invocations interleave them.
uint item_at(uint k) {
    return (group_number() * job.items_per_task + k) * gl_WorkGroupSize.x + gl_LocalInvocationID.x;
}
