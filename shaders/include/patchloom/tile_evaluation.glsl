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

layout(location = 0) in uvec2 tile_task[];

// The tessellator only counts: a boundary vertex is rounded to its number along the edge.
Spot tile_spot() {
    uvec2 tile = uvec2(tile_task[0].y & 0xFFFF, tile_task[0].y >> 16);
    vec2 at = vec2(instance.mirrored ? 1 - gl_TessCoord.x : gl_TessCoord.x, gl_TessCoord.y);
    uvec4 on = uvec4(outer_tile_sides(tile)) & uvec4(equal(at.xyxy, vec4(0, 0, 1, 1)));
    // The tessellator makes a row down the middle of a strip. Laid on the far side, that leaves the
    // triangles of the compute pipeline, and others with no area.
    if (on != uvec4(0) || (!has_grid() && job.fractional == 0)) {
        uint far = max(plan.sides.x, plan.sides.z) == 1 ? 3 : 2;
        uint side = on.x != 0 ? 3 : on.y != 0 ? 0 : on.z != 0 ? 1 : on.w != 0 ? 2 : far;
        uint axis = side & 1;
        uint segments = segment_counts(uvec4(side_rate(side))).x;
        uvec2 share = tile_share(segments, tile[axis], tile_counts()[axis]);
        uint k = share.x + uint(round(at[axis] * share.y));
        return side_spot(side, side < 2 ? k : segments - k);
    }
    vec2 inner = vec2(segment_counts(plan.inner.xyxy).xy);
    precise vec2 steps = (vec2(tile) + at) / vec2(tile_counts()) * inner;
    vec2 rates = stored_inner(plan.number);
    return inner_spot(spaced(steps.x, inner.x, rates.x), spaced(steps.y, inner.y, rates.y));
}

TileVertex tile_vertex() {
    load_plan(tile_task[0].x);
    load_record(plan.record);
    load_instance(plan.instance);
    return tile_vertex_at(tile_spot());
}
