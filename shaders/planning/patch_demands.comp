#version 450
// The inner rates that each item needs in this view, and whether it can be seen. A culled item has
// its say too, so culling never changes a visible neighbour's edge.
#define PLANNING
#include "../compute.glsl"
#include "../instance.glsl"
#include "../record.glsl"
#include "../whole_net.glsl"
#include "demands.glsl"

View view = header.view;

// How far a point in clip space is inside left, bottom and z = 0, and the three planes opposite.
mat2x3 depths_inside(vec4 clip) {
    return mat2x3(clip.xyz + vec3(clip.ww, 0), clip.w - clip.xyz);
}

bool is_outside(mat2x3 deepest, float rounding) {
    return any(lessThan(min(deepest[0], deepest[1]), vec3(-rounding)));
}

bool hull_is_outside(mat4 to_clip, float rounding) {
    mat2x3 deepest = mat2x3(vec3(-3e38), vec3(-3e38));
    for (int j = 0; j <= record.degrees.y; ++j) {
        for (int i = 0; i <= record.degrees.x; ++i) {
            mat2x3 depths = depths_inside(to_clip * vec4(net_point(i, j).high, 1));
            deepest = mat2x3(max(deepest[0], depths[0]), max(deepest[1], depths[1]));
        }
    }
    // A displaced crease may stand out by twice the amplitude.
    for (int axis = 0; axis < 3; ++axis) {
        mat2x3 depths = depths_inside(2 * job.amplitude * to_clip[axis]);
        deepest += mat2x3(abs(depths[0]), abs(depths[1]));
    }
    return is_outside(deepest, rounding);
}

// The most pixels that a unit step in the model can span at w = 1, anywhere in the picture: the
// largest singular value of the projection's Jacobian, which is greatest at a corner.
float magnification(mat4 to_clip) {
    mat3 rows = transpose(mat3(to_clip[0].xyw, to_clip[1].xyw, to_clip[2].xyw));
    float size = max(largest_coordinate(abs(rows[0]) + abs(rows[1]) + abs(rows[2])), 1e-36);
    rows *= 1 / size;
    float largest = 0;
    for (int corner = 0; corner < 4; ++corner) {
        vec3 a = view.viewport.x / 2 * (rows[0] + ((corner & 1) == 0 ? rows[2] : -rows[2]));
        vec3 b = view.viewport.y / 2 * (rows[1] + ((corner & 2) == 0 ? rows[2] : -rows[2]));
        float mean = (dot(a, a) + dot(b, b)) / 2;
        largest = max(largest, mean + length(vec2(dot(a, a) - mean, dot(a, b))));
    }
    return size * sqrt(largest);
}

// At least the largest singular value, and just that if the columns are square to each other.
float stretch(mat3 m) {
    float size = max(largest_coordinate(abs(m[0]) + abs(m[1]) + abs(m[2])), 1e-36);
    m *= 1 / size;
    m = transpose(m) * m;
    return size * sqrt(largest_coordinate(abs(m[0]) + abs(m[1]) + abs(m[2])));
}

void main() {
    uint item = invocation_number();
    if (item >= job.item_count) {
        return;
    }
    load_record(item % job.patch_count);
    load_instance(item / job.patch_count);
    mat4 to_clip = view.cut_for * mat4(instance.transform);
    vec4 middle = uintBitsToFloat(quads[job.bounds_at + 3 * record.number]);
    vec4 reach = uintBitsToFloat(quads[job.bounds_at + 3 * record.number + 1]);

    // The box settles most items, and the convex hull the rest.
    vec4 centre = to_clip * vec4(middle.xyz, 1);
    vec4 spread = vec4(0);
    mat2x3 depth_spread = mat2x3(0);
    for (int axis = 0; axis < 3; ++axis) {
        spread += abs(to_clip[axis] * reach[axis]);
        mat2x3 depths = depths_inside(to_clip[axis] * reach[axis]);
        depth_spread += mat2x3(abs(depths[0]), abs(depths[1]));
    }
    float rounding = 1e-5 * (abs(centre.w) + spread.w);
    bool visible = view.cull == 0 || !is_outside(depths_inside(centre) + depth_spread, rounding);
    if (visible && view.cull != 0 && is_outside(depths_inside(centre) - depth_spread, 0)) {
        visible = !hull_is_outside(to_clip, rounding);
    }

    // Whatever is in the picture has w at least |x|, |y| and the near plane's. So a patch that
    // passes beside the eye, or behind it, needs no more than its visible part could.
    vec2 aside = abs(centre.xy) - spread.xy;
    float least_w = max(max(centre.w - spread.w, view.nearest_w), max(max(aside.x, aside.y), 1e-30));
    float per_error = view.tolerance > 0 ? stretch(mat3(instance.transform)) / view.tolerance
                                         : magnification(to_clip) / (view.pixels * least_w);
    vec2 rates = view.level > 0 ? vec2(view.level) : vec2(middle.w, reach.w) * sqrt(per_error);
    store_demand(item, rates, visible && record.has_area && !instance.flattened);
}
