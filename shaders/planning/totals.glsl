// What some items add up to. Each counting invocation has one, which the scan turns into the sum of
// all before it.

struct Totals {
    uvec4 counts;  // As plan_counts gives them.
    uint visible;
    vec2 growth;   // At a scale s there are at most growth.x s² + growth.y s + 5 visible vertices.
};

const Totals nothing = Totals(uvec4(0), 0, vec2(0));

// Counts stop short of overflow. A sum that large is only ever used to choose a scale.
Totals plus(Totals a, Totals b) {
    return Totals(min(a.counts + b.counts, 0x7FFFFFFFu), a.visible + b.visible, a.growth + b.growth);
}

Totals load_totals(uint number) {
    uvec4 rest = quads[job.totals_at + 2 * number + 1];
    return Totals(quads[job.totals_at + 2 * number], rest.x, uintBitsToFloat(rest.yz));
}

void store_totals(uint number, Totals totals) {
    quads[job.totals_at + 2 * number] = totals.counts;
    quads[job.totals_at + 2 * number + 1] = uvec4(totals.visible, floatBitsToUint(totals.growth), 0);
}

uint counting_groups() {
    return divide_up(job.item_count, job.items_per_task * gl_WorkGroupSize.x);
}
