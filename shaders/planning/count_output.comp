#version 450
// Counts what the visible items will write. Round 1 counts again, if round 0's mesh did not fit.
#include "item_plan.glsl"
#include "totals.glsl"

void main() {
    float scale = argument == 0 ? 1 : header.outcome.scale;
    if ((argument == 1 && scale == 1) || group_number() >= counting_groups()) {
        return;
    }
    Totals totals = nothing;
    for (uint k = 0; k < job.items_per_task && item_at(k) < job.item_count; ++k) {
        if (is_visible(item_at(k))) {
            Rates rates = item_rates(item_at(k));
            lay_out(scaled(rates, scale));
            vec2 growth = vec2(rates.inner.x * rates.inner.y, rates.inner.x + rates.inner.y + dot(rates.sides, vec4(1)));
            totals = plus(totals, Totals(plan_counts(), 1, growth));
        }
    }
    store_totals(invocation_number(), totals);
}
