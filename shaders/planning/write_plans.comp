#version 450
// A plan for each visible item, with the places that the scan gave it.
#include "item_plan.glsl"
#include "totals.glsl"

void main() {
    float scale = header.outcome.scale;
    uint first_ring_task = header.ranges[all_ring_tasks].first;
    if (group_number() >= counting_groups()) {
        return;
    }
    Totals before = load_totals(invocation_number());
    for (uint k = 0; k < job.items_per_task && item_at(k) < job.item_count; ++k) {
        if (is_visible(item_at(k))) {
            Rates rates = scaled(item_rates(item_at(k)), scale);
            lay_out(rates);
            if (job.fractional == 0) {
                rates = Rates(vec4(plan.sides), vec2(plan.inner));
            }
            uint at = job.plans_at + 3 * before.visible++;
            quads[at] = uvec4(record.number, item_at(k) / job.patch_count << 8 | plan.omitted, before.counts.xy);
            quads[at + 1] = floatBitsToUint(rates.sides);
            quads[at + 2] = uvec4(floatBitsToUint(rates.inner), before.counts.z, first_ring_task + before.counts.w);
            before.counts += plan_counts();
        }
    }
}
