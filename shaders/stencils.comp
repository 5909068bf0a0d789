#version 450
// One pass of a deformable model, which the push constant names. Sums are in pairs of floats, since a
// small patch takes its normals from the differences of its points.
#include "include/patchloom/wide_float.glsl"
#include "layouts/stencils.glsl"

layout(local_size_x = 64) in;

layout(push_constant) uniform Constants { uint pass_number; };

layout(binding = 0, std430) buffer Values { Wide values[]; };
layout(binding = 1, std430) readonly buffer Passes { StencilPass passes[]; };
layout(binding = 1, std430) readonly buffer Words { uint words[]; };
layout(binding = 2, std430) writeonly buffer Points { Wide points[]; };
layout(binding = 3, std430) writeonly buffer Block { float block[]; };

StencilPass pass;

void lift(uint number) {
    Wide given = values[number];
    values[pass.first_slot + number] = times(Wide(vec4(given.high.xyz, 1), vec4(given.low.xyz, 0)), Wide(given.high.wwww, given.low.wwww));
}

void apply_run(uint run) {
    uint end = words[pass.items_at + run + 1];
    for (uint row = words[pass.items_at + run]; row < end; ++row) {
        Wide sum = wide(vec4(0));
        uint last = words[pass.rows_at + row + 1];
        for (uint term = words[pass.rows_at + row]; term < last; term += term_words) {
            Wide weight = Wide(vec4(uintBitsToFloat(words[term + 1])), vec4(uintBitsToFloat(words[term + 2])));
            sum = plus(sum, times(weight, values[pass.first_slot + words[term]]));
        }
        values[pass.first_row + row] = sum;
    }
}

void write_point(uint number) {
    Wide value = values[pass.first_slot + words[pass.items_at + number]];
    if (pass.first_slot != 0) {
        // Long division, to two digits.
        vec4 first = value.high / value.high.w;
        Wide rest = minus(value, times(wide(first), Wide(value.high.wwww, value.low.wwww)));
        value = exact_sum(first, rest.high / value.high.w);
    }
    value = minus(value, Wide(pass.origin_high, pass.origin_low));
    points[number] = Wide(vec4(value.high.xyz, 0), vec4(value.low.xyz, 0));
}

// The heaviest is 1, as the host packs them.
void write_weights(uint number) {
    uint to = words[pass.items_at + 3 * number];
    uint count = words[pass.items_at + 3 * number + 1];
    uint slots_at = words[pass.items_at + 3 * number + 2];
    float heaviest = 1e-36;
    for (uint k = 0; k < count; ++k) {
        heaviest = max(heaviest, values[pass.first_slot + words[slots_at + k]].high.w);
    }
    for (uint k = 0; k < count; ++k) {
        block[to + k] = clamp(values[pass.first_slot + words[slots_at + k]].high.w / heaviest, 1e-12, 1);
    }
}

void main() {
    pass = passes[pass_number];
    uint item = (gl_WorkGroupID.y * pass.groups_per_row + gl_WorkGroupID.x) * gl_WorkGroupSize.x + gl_LocalInvocationID.x;
    if (item >= pass.item_count) {
        return;
    }
    if (pass.kind == stencil_pass) {
        apply_run(item);
    } else if (pass.kind == point_pass) {
        write_point(item);
    } else if (pass.kind == lifting_pass) {
        lift(item);
    } else {
        write_weights(item);
    }
}
