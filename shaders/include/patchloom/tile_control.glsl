// For a tessellation control shader of your own, in place of a live surface's: call set_tile_levels()
// from main(). It takes set 0, location 0 both ways and specialisation constants 0 to 2.
#include "../../job.glsl"
#include "../../instance.glsl"
#include "../../layout.glsl"
#include "../../tessellation/tiles.glsl"

layout(vertices = 1) out;

layout(location = 0) in uint tile_number[];
layout(location = 0) out uvec4 tile_task[];  // The plan; then the tile, the tiles and the cells, as 16 bits each way.

void set_tile_levels() {
    // The last run may be short. A level of 0 drops the rest of it.
    uint last = header.ranges[all_inner_tasks].end - 1;
    uvec2 task = pairs[job.tasks_at + min(tile_number[0], last)];
    load_plan(task.x);
    load_instance(plan.instance);

    Lattice whole = lattice();
    tile_task[gl_InvocationID] = uvec4(task, whole.tiles.x | whole.tiles.y << 16, whole.cells.x | whole.cells.y << 16);
    uvec2 tile = uvec2(task.y & 0xFFFF, task.y >> 16);
    uvec2 inner = uvec2(tile_share(whole.cells.x, tile.x, whole.tiles.x).y, tile_share(whole.cells.y, tile.y, whole.tiles.y).y);
    uvec4 levels = max(segment_counts(plan.sides.wxyz), whole.cells.yxyx);
    uvec4 shares = uvec4(tile_share(levels.x, tile.y, whole.tiles.y).y, tile_share(levels.y, tile.x, whole.tiles.x).y,
                         tile_share(levels.z, tile.y, whole.tiles.y).y, tile_share(levels.w, tile.x, whole.tiles.x).y);
    vec4 outer = vec4(mix(inner.yxyx, shares, outer_tile_sides(tile, whole.tiles)));

    // A mirrored instance runs u backward, which turns its triangles over.
    outer = tile_number[0] > last ? vec4(0) : instance.mirrored ? outer.zyxw : outer;
    gl_TessLevelOuter = float[](outer.x, outer.y, outer.z, outer.w);
    gl_TessLevelInner = float[](inner.x, inner.y);
}
