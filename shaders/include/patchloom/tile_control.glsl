// For a tessellation control shader of your own, in place of a live surface's: call set_tile_levels()
// from main(). It takes set 0, location 0 both ways and specialisation constants 0 to 2.
#include "../../job.glsl"
#include "../../instance.glsl"
#include "../../layout.glsl"
#include "../../tessellation/tiles.glsl"

layout(vertices = 1) out;

layout(location = 0) in uint tile_number[];
layout(location = 0) out uvec2 tile_task[];

void set_tile_levels() {
    // The last run may be short. A level of 0 drops the rest of it.
    uint last = header.ranges[all_inner_tasks].end - 1;
    uvec2 task = pairs[job.tasks_at + min(tile_number[0], last)];
    tile_task[gl_InvocationID] = task;
    load_plan(task.x);
    load_instance(plan.instance);

    uvec2 tiles = tile_counts();
    uvec2 inner = (segment_counts(plan.inner.xyxy).xy + tiles - 1) / tiles;
    uvec2 tile = uvec2(task.y & 0xFFFF, task.y >> 16);
    uvec4 segments = segment_counts(plan.sides.wxyz);
    uvec4 shares = uvec4(tile_share(segments.x, tile.y, tiles.y).y, tile_share(segments.y, tile.x, tiles.x).y,
                         tile_share(segments.z, tile.y, tiles.y).y, tile_share(segments.w, tile.x, tiles.x).y);
    vec4 outer = vec4(mix(inner.yxyx, max(shares, 1), outer_tile_sides(tile)));
    if (!has_grid() && job.fractional == 0) {
        inner = max(uvec2(shares.w, shares.x), 1);  // As tile_spot() needs.
    }

    // A mirrored instance runs u backward, which turns its triangles over.
    outer = tile_number[0] > last ? vec4(0) : instance.mirrored ? outer.zyxw : outer;
    gl_TessLevelOuter = float[](outer.x, outer.y, outer.z, outer.w);
    gl_TessLevelInner = float[](inner.x, inner.y);
}
