#version 450
// Whether each item can be seen, and the rates that it needs. An edge takes the greatest of its patches'
// needs, found from their bounds whether they are culled or not. So culling never changes a visible
// neighbour's edge, and the patches on an edge need not be in one list.
#include "../scene.glsl"
#include "../instance.glsl"
#include "../record.glsl"
#include "../tiling.glsl"
#include "../whole_net.glsl"
#include "frustum.glsl"
#include "occlusion.glsl"
#include "screen_error.glsl"
#include "rates.glsl"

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

// The box settles most items, and the convex hull the rest. A cell's net is its whole patch's.
bool is_culled(uint patch_at, Bounds box, mat4 to_clip) {
    ClipBox clip = clip_box(to_clip, box);
    if (box.half_size.x < 0 || box.cone_sine == no_area || is_out_of_view(clip) || faces_away(box)) {
        return true;
    }
    load_record(patch_at);
    return !is_cell() && crosses_a_plane(clip) && hull_is_outside(to_clip, clip.rounding);
}

// The patch itself, and then the ring of each side. One loop serves them all, so that a patch's needs
// are the same to the bit whoever asks.
void find_rates(inout Item item, mat4 to_clip) {
    // At the picture's middle and at its corners. It is convex, so a blend of the two bounds it between.
    vec2 per_unit = vec2(errors_per_unit(to_clip, vec2(0), vec2(0)), errors_per_unit(to_clip, vec2(-1), vec2(1)));
    int side = -1;
    uint asked = 4 * item.patch_at;
    [[dont_unroll]] while (side < 4) {
        Bounds box = bounds[asked / 4 + 1];
        ClipBox clip = clip_box(to_clip, box);
        vec4 window = abs(window_of(clip));
        float off_middle = max(max(window.x, window.y), max(window.z, window.w));
        Needs needs = needed_rates(asked / 4, box, sqrt(mix(per_unit.x, per_unit.y, off_middle) / least_depth(clip)));
        if (side < 0) {
            item.inner = needs.inner;
            item.sides = needs.sides.xyxy;
        } else {
            float along = (asked & 1) == 0 ? needs.sides.x : needs.sides.y;
            item.sides = max(item.sides, mix(vec4(0), vec4(along), equal(ivec4(0, 1, 2, 3), ivec4(side))));
            asked = stored_links[asked / 4 + 2].next_sides[asked & 3];
        }
        while (side < 4 && (side < 0 || asked == 4 * item.patch_at + side)) {
            ++side;
            asked = stored_links[item.patch_at + 2].next_sides[side & 3];
        }
    }
}

// A strip gets a grid if a neighbour needs more of a side across it, and must not fold then either. The
// inner row of a fan is its base scaled toward its apex, vertex for vertex.
void line_up_with_sides(inout Item item) {
    if (view.level > 0) {
        return;
    }
    if ((stored_patches[item.patch_at].flags & patch_is_fan) != 0) {
        item.inner.x = item.sides.z = item.sides.x;
    } else if (all(greaterThan(max(item.sides.xy, item.sides.zw), vec2(1)))) {
        item.inner = min(unfolding_rates(item.patch_at, item.inner, true), min(item.sides.xy, item.sides.zw));
    }
}

// Each names its parent, until cull_tiles.comp fills it in.
void list_tiles(uint parent, vec2 inner) {
    uvec2 halvings = tile_halvings(inner);
    uint count = 1u << halvings.x + halvings.y;
    uint first = atomicAdd(frame.tiles.end, count);
    if (first + count <= lists.tile_capacity) {
        for (uint k = 0; k < count; ++k) {
            uint at = lists.items_at + frame.items.end + first + k;
            items[at].placement = parent;
            items[at].tile = (k & (1u << halvings.x) - 1) | k >> halvings.x << 8 | halvings.x << 16 | halvings.y << 24;
        }
        uvec3 groups = range_of(0, first + count).groups;
        atomicMax(frame.tiles.groups.x, groups.x);
        atomicMax(frame.tiles.groups.y, groups.y);
    }
}

void main() {
    if (invocation_number() >= frame.items.end) {
        return;
    }
    uint at = lists.items_at + invocation_number();
    Item item = Item(vec4(0), vec2(0), 0, 0, items[at].placement, items[at].patch_at, 0, never_drawn);
    load_instance(item.placement);
    mat4 to_clip = instance_to_clip();
    Bounds box = bounds[item.patch_at + 1];
    if (is_culled(item.patch_at, box, to_clip)) {
        items[at].state = never_drawn;
        return;
    }
    item.state = pass_for(box);
    find_rates(item, to_clip);
    line_up_with_sides(item);
    items[at] = item;
    if (wants_tiles(item.inner)) {
        list_tiles(invocation_number(), item.inner);
        atomicMax(frame.excess_without_tiles, excess_over(item.inner, vec2(highest_whole_rate)));
    } else if (any(greaterThan(item.sides, vec4(tiled_above)))) {
        atomicAdd(frame.long_side_vertices, long_side_vertices(item.sides, bvec4(true), uvec2(1)));
    }
}
