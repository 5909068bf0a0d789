// For a task shader of your own, in place of a live surface's or scene's:
//
//     void main() {
//         EmitMeshTasksEXT(share_out_tiles(), 1, 1);
//     }
//
// It takes set 0, the payload and specialisation constants 0 to 3.
#extension GL_EXT_mesh_shader : require
#include "../../job.glsl"
#include "../../layout.glsl"
#include "../../mesh/meshlets.glsl"
#include "../../mesh/payload.glsl"

layout(local_size_x = tiles_per_task) in;

taskPayloadSharedEXT TilePayload tile_payload;

shared uvec2 tile_needs[tiles_per_task];  // Invocations, and if it is a whole plan, triangles.
shared uint tile_workgroups;

// Whole plans are packed in order, and a workgroup is begun whenever the next does not fit.
void pack_tiles() {
    uint next = 0;
    uint triangles = 0;
    for (uint k = 0; k < tiles_per_task; ++k) {
        uvec2 needs = tile_needs[k];
        uint used = next % meshlet_vertices;
        if (used == 0 || used + needs.x > meshlet_vertices) {
            next = divide_up(next, meshlet_vertices) * meshlet_vertices;
            used = 0;
            triangles = 0;
        }
        tile_payload.tiles[k].first_invocation = needs.x > 0 ? next : ~0u;
        tile_payload.tiles[k].places = needs.y == ~0u ? 0 : triangles | triangles + needs.y << 8 | used + needs.x << 16;
        next += needs.x;
        triangles += needs.y;
    }
    tile_workgroups = divide_up(next, meshlet_vertices);
}

// Returns how many mesh workgroups to launch. The draw's first row of workgroups takes the tiles of the
// pass that was recorded last, and a second row, if there is one, those of the pass before.
uint share_out_tiles() {
    uint first = header.ranges[all_inner_tasks].first;
    uvec2 range = gl_WorkGroupID.y == 0 ? uvec2(first, header.ranges[all_inner_tasks].end) : uvec2(0, first);
    uint lane = gl_LocalInvocationID.x;
    uint number = range.x + gl_WorkGroupID.x * tiles_per_task + lane;
    uvec2 needs = uvec2(0);
    if (number < range.y) {
        uvec2 tile = pairs[job.tasks_at + number];
        load_plan(tile.x);
        uint first_meshlet = tile.y * meshlets_per_tile;
        tile_payload.tiles[lane].plan = tile.x;
        tile_payload.tiles[lane].first_meshlet = first_meshlet;
        needs = is_one_meshlet() ? uvec2(vertex_count(), triangle_count())
                                 : uvec2(meshlet_vertices * min(meshlet_count() - first_meshlet, meshlets_per_tile), ~0u);
    }
    tile_needs[lane] = needs;
    barrier();
    if (lane == 0) {
        pack_tiles();
    }
    barrier();
    return tile_workgroups;
}
