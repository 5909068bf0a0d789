#version 450
// A plan for each item of this pass, with the places that the scan gave it.
#include "item_plan.glsl"
#include "../prefix_sum.glsl"

void main() {
    float scale = frame.outcome.scale;
    uvec4 before = frame.before;
    uint plan_at = job.plans_at + frame.before.w;
    uvec2 run = own_run(item_count());
    if (run.x == run.y) {
        return;
    }
    Totals earlier = totals_before();
    before += earlier.counts;
    plan_at += earlier.plans;
    for (uint at = lists.items_at + run.x; at < lists.items_at + run.y; ++at) {
        if (items[at].state != culling.pass) {
            continue;
        }
        Item item = items[at];
        if (gets_plan(item)) {
            Rates rates = scaled_rates(item, scale);
            lay_out(item, rates);
            if (job.fractional == 0) {
                rates.sides = vec4(plan.sides);
                rates.inner = vec2(plan.inner);
            }
            stored_plans[plan_at++] = StoredPlan(item.patch_at, item.placement << 8 | plan.omitted, before.x, before.y,
                                                 rates.sides, rates.inner, item.tile, at);
            items[at].first_tile = before.z;
            before += plan_counts();
        }
    }
}
