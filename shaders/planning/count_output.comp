#version 450
// Counts what each run of items will write.
#include "item_plan.glsl"
#include "../prefix_sum.glsl"
#include "bins.glsl"
#include "rounds.glsl"

void main() {
    float scale = argument == 0 ? 1 : frame.outcome.scale;
    uvec2 run = own_run(item_count());
    if (!is_round_needed() || workgroup_is_past(run_count(item_count()))) {
        return;
    }
    clear_claims();
    Totals sum = nothing;
    for (uint number = run.x; number < run.y; ++number) {
        uint state = items[lists.items_at + number].state;
        if (argument == 0 ? state != never_drawn : state == culling.pass) {
            Item item = items[lists.items_at + number];
            sum.patches += uint(item.tile == 0);
            if (gets_plan(item)) {
                Rates rates = scaled_rates(item, scale);
                lay_out(item, rates);
                uvec4 counts = plan_counts();
                claim_tasks(item.patch_at, counts.zw);
                sum = plus(sum, Totals(counts, rates.growth, 1, 0));
            }
        }
    }
    store_run_totals(sum);
    if (gl_LocalInvocationID.x < claims.length() && claims[gl_LocalInvocationID.x] > 0) {
        atomicAdd(frame.tasks_in_range[gl_LocalInvocationID.x], claims[gl_LocalInvocationID.x]);
    }
}
