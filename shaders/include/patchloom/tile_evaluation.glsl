// For a tessellation evaluation shader of your own, in place of a live surface's:
//
//     void main() {
//         TileVertex vertex = tile_vertex();
//         gl_Position = tile_clip_position(vertex.position);
//     }
//
// It takes set 0, input location 0 and specialisation constants 0 to 2. Define FIXED_DEGREE as 2 or 3
// first if every patch has that degree both ways, which is faster.
#include "../../job.glsl"
#include "../../instance.glsl"
#include "../../layout.glsl"
#include "../../record.glsl"
#include "../../tile_vertex.glsl"
#include "../../tessellation/tiles.glsl"
#include "limit_normal.glsl"  // For a shader that calls it.

// Vulkan's default domain has its origin at the upper left, where cw is anticlockwise in (u,v).
layout(quads, equal_spacing, cw) in;

layout(location = 0) in uvec4 tile_task[];

// The tessellator only counts: each vertex is rounded to its number in the lattice, or along its side.
Spot lattice_spot() {
    uvec3 along_u = tile_task[0].yzw & 0xFFFF;
    uvec3 along_v = tile_task[0].yzw >> 16;
    uvec2 tile = uvec2(along_u.x, along_v.x);
    Lattice whole = Lattice(uvec2(along_u.z, along_v.z), uvec2(along_u.y, along_v.y));
    vec2 at = vec2(instance.mirrored ? 1 - gl_TessCoord.x : gl_TessCoord.x, gl_TessCoord.y);
    // It makes a row down the middle of a level of 1. Laid on the far side, that leaves triangles of no area.
    at = mix(at, ceil(at), equal(whole.cells, uvec2(1)));
    uvec4 on = uvec4(outer_tile_sides(tile, whole.tiles)) & uvec4(equal(at.xyxy, vec4(0, 0, 1, 1)));
    uint side = on.y != 0 ? 0 : on.w != 0 ? 2 : on.z != 0 ? 1 : on.x != 0 ? 3 : 4;
    uvec4 segments = segment_counts(plan.sides);
    uvec2 own = mix(uvec2(0), side < 2 ? segments.xy : segments.zw, equal(uvec2(side & 5), uvec2(0, 1)));
    uvec2 levels = max(own, whole.cells);
    uvec4 shares = uvec4(tile_share(levels.x, tile.x, whole.tiles.x), tile_share(levels.y, tile.y, whole.tiles.y));
    uvec2 steps = shares.xz + uvec2(round(at * shares.yw));

    // The vertex of each side that these lines lead to. Opposite sides round a half opposite ways.
    uvec4 counts = min(segments, levels.xyxy);
    uvec4 top = steps.xyxy * counts + (levels.xyxy - uvec4(0, 0, 1, 1)) / 2;
    uvec4 nearest = uvec4(small_quotient(top.x, levels.x), small_quotient(top.y, levels.y), small_quotient(top.z, levels.x),
                          small_quotient(top.w, levels.y));
    if (side < 4) {
        uvec2 k = side < 2 ? nearest.xy : counts.zw - nearest.zw;
        return plan_side_spot(side, (side & 1) == 0 ? k.x : k.y);
    }
    precise vec2 share = vec2(steps) / vec2(levels);
    precise vec4 ends = vec4(nearest) / vec4(counts);
    precise vec2 leaning = ends.xw + (ends.zy - ends.xw) * share.yx;
    vec2 inner = vec2(segment_counts(plan.inner.xyxy).xy);
    vec2 rates = stored_inner(plan.number);
    vec4 uv = job.fractional != 0 ? vec4(spaced(share.x * inner.x, inner.x, rates.x), spaced(share.y * inner.y, inner.y, rates.y))
                                  : vec4(1 - leaning.x, leaning.x, 1 - leaning.y, leaning.y);
    return Spot(uv.xy, uv.zw, 4, 0, 1, 1);
}

Spot tile_spot() {
    return in_patch(lattice_spot());
}

TileVertex tile_vertex() {
    load_plan(tile_task[0].x);
    load_record(plan.record);
    load_instance(plan.instance);
    return tile_vertex_at(tile_spot());
}
