#version 450
// Whether each tile can be seen, and the rates that it needs.
#include "../scene.glsl"
#include "../instance.glsl"
#include "../layout.glsl"
#include "../record.glsl"
#include "../tiling.glsl"
#include "../cells/cell_edge.glsl"
#include "frustum.glsl"
#include "screen_error.glsl"
#include "rates.glsl"

vec3 position_at(vec2 uv) {
    vec2 u = vec2(1 - uv.x, uv.x);
    vec2 v = vec2(1 - uv.y, uv.y);
    enter_net(u, v);
    ControlPoint anchor = entry_point(record.net, 0);
    return projected_from(anchor, net_sum(net_of(record.number), anchor, vec4(u, v)));
}

// A box round a slanted tile is thick, and may hold the eye. So the tile is also taken as a slab. In
// (x, y, w), whatever is in the picture has m · p ≤ w (|m.x| + |m.y| + m.z), for any m.
float least_depth_of_slab(mat4x3 corners, float margin, mat4 to_clip) {
    mat4x3 to_xyw = mat4x3(to_clip[0].xyw, to_clip[1].xyw, to_clip[2].xyw, to_clip[3].xyw);
    mat4x3 seen = mat3(to_xyw) * corners + outerProduct(to_xyw[3], vec4(1));
    vec3 m = unit(cross(unit(seen[3] - seen[0]), unit(seen[2] - seen[1])));
    m = dot(m, seen[0]) < 0 ? -m : m;
    vec4 heights = m * seen;
    float least = min(min(heights.x, heights.y), min(heights.z, heights.w)) - margin * dot(m * mat3(to_xyw), unit(m * mat3(to_xyw)));
    return least / max(abs(m.x) + abs(m.y) + m.z, 0.25);
}

// The patch, with the rates that it has for the depth of its nearest point.
struct Whole {
    Bounds box;
    vec2 rates;
    float depth;
};

struct Region {
    bool is_in_view;
    vec2 rates;  // That the whole patch would need if it were all this near, but no more than its edges have.
    bool is_vague;  // Its margin is so thick that it may be much farther than it seems.
};

// Their squares add up to twice the margin of a region of that grid.
vec2 hull_rates(Whole whole, uvec2 counts) {
    return unpackHalf2x16(stored_links[record.number + 2].hull_rates) * rate_unit(whole.box) / vec2(counts);
}

// Of a grid over the patch. The patch's own bound says how far a region is from its four corners' hull.
Region judge_region(Whole whole, uvec2 place, uvec2 counts, mat4 to_clip) {
    mat4x3 corners = mat4x3(0);
    [[dont_unroll]] for (uint k = 0; k < 4; ++k) {
        vec3 position = position_at(vec2(place + uvec2(k & 1, k >> 1)) / vec2(counts));
        corners = mat4x3(corners[1], corners[2], corners[3], position);
    }
    vec2 own_rates = hull_rates(whole, counts);
    float margin = dot(own_rates, own_rates) / 2 + 2 * job.amplitude + 1e-6 * largest_coordinate(whole.box.half_size);
    vec3 low = max(min(min(corners[0], corners[1]), min(corners[2], corners[3])) - margin, whole.box.centre - whole.box.half_size);
    vec3 high = min(max(max(corners[0], corners[1]), max(corners[2], corners[3])) + margin, whole.box.centre + whole.box.half_size);
    ClipBox box = clip_box(to_clip, Bounds((low + high) / 2, 0, max(high - low, 0) / 2, 0, vec3(0), 1));
    float depth = view.tolerance > 0 ? 1 : max(least_depth(box), least_depth_of_slab(corners, margin, to_clip));
    vec2 rates = unfolding_rates(record.number, whole.rates * sqrt(whole.depth / depth), min(whole.rates.x, whole.rates.y) > 1);
    return Region(!is_out_of_view(box), min(rates, whole.rates),
                  view.tolerance == 0 && 2 * margin * length(vec3(to_clip[0].w, to_clip[1].w, to_clip[2].w)) > depth);
}

// The 16 regions of a tile that have the thinnest margin. A long strip is divided only along its length.
uvec2 closer_grid(Whole whole) {
    vec2 rates = max(hull_rates(whole, plan.tiles), 1e-18);
    uint halvings = uint(clamp(2.5 + 0.5 * log2(rates.x / rates.y), 0, 4));
    return uvec2(1u << halvings, 16u >> halvings);
}

// A vague tile is judged by those regions, if five such tiles keep within a software driver's limit on loops.
Region judge_tile(Whole whole, uvec2 tile, mat4 to_clip) {
    bool may_look_closer = (record.degrees.x + 1) * (record.degrees.y + 1) <= 64;
    Region all = Region(false, vec2(0), false);
    [[dont_unroll]] for (uint k = 0; k <= 16; ++k) {
        uvec2 grid = k == 0 ? uvec2(1) : closer_grid(whole);
        Region region = judge_region(whole, grid * tile + (uvec2(k, k >> findMSB(grid.x)) & grid - 1), grid * plan.tiles, to_clip);
        if (k == 0 && !(region.is_vague && may_look_closer)) {
            return region;
        }
        all = k == 0 ? all : Region(all.is_in_view || region.is_in_view, max(all.rates, region.rates), false);
    }
    return all;
}

// Before the frame is called coarser, only the regions in view count. At degree 25, these are all that a
// software driver's limit on loops allows.
uint excess_of_tile(Whole whole, mat4 to_clip) {
    uvec2 grid = closer_grid(whole);
    uint excess = 0;
    [[dont_unroll]] for (uint k = 0; k < 16; ++k) {
        Region region = judge_region(whole, grid * plan.tile + uvec2(k % grid.x, k / grid.x), grid * plan.tiles, to_clip);
        excess = max(excess, region.is_in_view ? excess_over(region.rates, vec2(highest_rate)) : 0);
    }
    return excess;
}

void main() {
    if (invocation_number() >= frame.tiles.end || frame.tiles.end > lists.tile_capacity) {
        return;
    }
    uint at = lists.items_at + frame.items.end + invocation_number();
    Item item = items[lists.items_at + items[at].placement];
    item.tile = items[at].tile;
    set_tile(item.tile);
    load_record(item.patch_at);
    load_instance(item.placement);
    mat4 to_clip = instance_to_clip();
    Bounds box = bounds[item.patch_at + 1];
    Whole whole = Whole(box, item.inner, least_depth(clip_box(to_clip, box)));
    bool is_capped = false;

    // The tile itself, and then the one beyond each inner side, in one loop as in cull_patches.comp.
    [[dont_unroll]] for (int side = -1; side < 4 && item.state != never_drawn; ++side) {
        if (side >= 0 && is_outer_side(side)) {
            continue;
        }
        ivec2 step = ivec2(int(side == 1) - int(side == 3), int(side == 2) - int(side == 0));
        Region region = judge_tile(whole, uvec2(ivec2(plan.tile) + step), to_clip);
        vec2 rates = min(region.rates, highest_rate) / vec2(plan.tiles);
        if (side < 0) {
            item.state = region.is_in_view ? item.state : never_drawn;
            is_capped = any(greaterThan(region.rates, vec2(highest_rate)));
            item.inner = rates;
        } else {
            item.sides = mix(item.sides, max(item.inner, rates).xyxy, equal(ivec4(0, 1, 2, 3), ivec4(side)));
        }
    }
    items[at] = item;
    if (item.state != never_drawn) {
        atomicAdd(frame.visible_tiles, 1);
        atomicAdd(frame.long_side_vertices, long_side_vertices(item.sides, outer_sides(), plan.tiles));
        if (is_capped) {
            atomicMax(frame.excess_with_tiles, excess_of_tile(whole, to_clip));
        }
    }
}
