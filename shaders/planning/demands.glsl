// Each item's inner rates, before any coarsening, and whether it is visible.

// Keeps one patch's list of tasks within a software driver's limit on loops.
const float highest_rate = 512;

const uint culled_mark = 0x80000000;

void store_demand(uint item, vec2 rates, bool visible) {
    // As integers, so that a NaN cannot get through.
    uvec2 bits = min(floatBitsToUint(rates) & ~culled_mark, floatBitsToUint(highest_rate));
    pairs[job.demands_at + item] = uvec2(bits.x | (visible ? 0 : culled_mark), bits.y);
}

vec2 demand_of(uint item) {
    return uintBitsToFloat(pairs[job.demands_at + item] & ~culled_mark);
}

bool is_visible(uint item) {
    return (words[2 * (job.demands_at + item)] & culled_mark) == 0;
}
