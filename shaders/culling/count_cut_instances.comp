#version 450
// Counts the instances that are to be cut, and their clusters. If the list of items might not hold all
// their patches, the smallest on the screen take rungs instead: their finest, if none is within the error.
#include "../scene.glsl"
#include "../prefix_sum.glsl"
#include "instances.glsl"
#include "ladder.glsl"
#include "occlusion.glsl"

// The least size class that can be cut with all above it.
uint least_class_cut() {
    uint patches = 0;
    for (uint size = size_classes; size > 0; --size) {
        patches += min(frame.patches_by_size[size - 1], 1u << 26);
        if (patches > lists.item_capacity || (frame.overflowed_sizes >> size - 1 & 1) != 0) {
            return size;
        }
    }
    return 0;
}

Choice fall_back(uint number, Prototype prototype, float allowed) {
    StoredPlacement placed = placement_of(number);
    set_instance(placed);
    uint rung = coarsest_rung(placed.prototype, allowed, vec3(0));
    request_better(placed.prototype, prototype, min(level_for(prototype, allowed), max(prototype.finest_level, 1)), rung);
    rung = rung < rungs_per_ladder ? rung : finest_rung(prototype);
    uint excess = floatBitsToUint(at_most(rung_of(placed.prototype, rung).error / allowed, 1e9));
    if (excess > frame.outcome.excess) {
        atomicMax(frame.outcome.excess, excess);
    }
    return join_draw(draw_of(placed.prototype, rung), pass_for(bounds[prototype.bounds_at]));
}

void main() {
    if (workgroup_is_past(divide_up(culling.instance_count, instances_per_run))) {
        return;
    }
    uvec2 run = own_instances();
    uint least_class = ~0u;
    uvec2 counts = uvec2(0);
    for (uint number = run.x; number < run.y; ++number) {
        uint chosen = choices[lists.choices_at + number].state_and_draw;
        if ((chosen & is_cut) != 0) {
            if (least_class == ~0u) {
                least_class = least_class_cut();
            }
            Prototype prototype = prototypes[lists.prototypes_at + prototype_of(number)];
            float allowed = uintBitsToFloat(choices[lists.choices_at + number].detail);
            if (chosen >> 3 >= least_class) {
                counts += uvec2(1, prototype.cluster_count);
            } else {
                choices[lists.choices_at + number] = fall_back(number, prototype, allowed);
            }
        }
    }
    store_run_totals(Totals(uvec4(counts, 0, 0), vec2(0), 0, 0));
}
