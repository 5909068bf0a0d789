// For a mesh shader of your own, in place of a live surface's or scene's:
//
//     void main() {
//         if (begin_meshlet()) {
//             TileVertex vertex = tile_vertex();
//             gl_MeshVerticesEXT[gl_LocalInvocationIndex].gl_Position = tile_clip_position(vertex.position);
//         }
//     }
//
// It takes set 0, the payload and specialisation constants 0 to 3. Define FIXED_DEGREE as 2 or 3 first
// if every patch has that degree both ways, which is faster.
#extension GL_EXT_mesh_shader : require
#include "../../job.glsl"
#include "../../instance.glsl"
#include "../../layout.glsl"
#include "../../record.glsl"
#include "../../stitching.glsl"
#include "../../tile_vertex.glsl"
#include "../../mesh/meshlets.glsl"
#include "../../mesh/payload.glsl"

layout(local_size_x = meshlet_vertices) in;
layout(triangles, max_vertices = meshlet_vertices, max_primitives = 2 * meshlet_vertices) out;

taskPayloadSharedEXT TilePayload tile_payload;

// What one invocation does. Corners are numbers of the workgroup's invocations.
struct MeshletShare {
    uvec2 counts;  // Of the whole workgroup's vertices and triangles.
    uint vertex;  // In the plan.
    uint first_triangle;
    uint triangle_count;
    uvec3 triangles[2];
} meshlet_share;

// The last that starts at or before that invocation.
PayloadTile tile_with(uint invocation) {
    uint low = 0;
    for (uint step = tiles_per_task / 2; step > 0; step /= 2) {
        low += tile_payload.tiles[low + step].first_invocation <= invocation ? step : 0;
    }
    return tile_payload.tiles[low];
}

void share_whole_plan(uint lane, uint places, uint last_places) {
    uint first_lane = gl_LocalInvocationIndex - lane;
    uint count = triangle_count();
    meshlet_share = MeshletShare(uvec2(last_places >> 16, last_places >> 8 & 255), lane, (places & 255) + 2 * lane,
                                 min(count - min(2 * lane, count), 2),
                                 uvec3[](first_lane + plan_triangle(2 * lane), first_lane + plan_triangle(2 * lane + 1)));
}

void share_block(uint lane, uint block) {
    uvec2 first = 1 + block_cells * uvec2(block % block_counts().x, block / block_counts().x);
    uvec2 cells = min(plan.inner - 1 - first, block_cells);
    uint width = cells.x + 1;
    meshlet_share = MeshletShare(uvec2(width * (cells.y + 1), 2 * cells.x * cells.y),
                                 inner_vertex(first + uvec2(lane % width, lane / width)), 2 * lane, lane < cells.x * cells.y ? 2 : 0,
                                 uvec3[](grid_triangle(2 * lane, width), grid_triangle(2 * lane + 1, width)));
}

// With no grid the far side may be much the finer, so each outer triangle has a lane for its own apex.
void share_strip(uint lane, uint side, uint piece) {
    const uint row_lane = meshlet_vertices / 2;
    Strip strip = strip_of(side);
    uint first = piece * strip_segments;
    uint end = min(first + strip_segments, strip.rate);
    uint row_first = first == 0 ? 1 : outer_apex(strip, first - 1);
    uint inner = has_grid() ? (end == strip.rate ? strip.count - 1 : outer_apex(strip, end - 1)) - row_first : 0;
    uint outer = clamp(strip.outer_triangles, first, end) - first;

    uint k = min(first + lane % row_lane, end - 1);
    uint along_row = has_grid() ? row_first + min(lane % row_lane, inner) : outer_apex(strip, k);
    uint apex = row_lane + (has_grid() ? outer_apex(strip, k) - row_first : lane);
    uint segment = lane - outer;
    uvec3 triangle = lane < outer ? uvec3(lane, lane + 1, apex)
                                  : uvec3(inner_apex(strip, row_first + segment) - first, row_lane + segment + uvec2(1, 0));
    meshlet_share = MeshletShare(uvec2(row_lane + (has_grid() ? inner + 1 : max(outer, 1)), outer + inner),
                                 lane < row_lane ? on_side(side, min(first + lane, end)) : on_row(strip, along_row),
                                 lane, uint(lane < outer + inner), uvec3[](triangle, triangle));
}

// Sets the workgroup's counts and triangles. Returns whether this invocation has a vertex to write, at
// gl_LocalInvocationIndex. Call it once, first, from every invocation.
bool begin_meshlet() {
    uint first = gl_WorkGroupID.x * meshlet_vertices;
    PayloadTile tile = tile_with(first + gl_LocalInvocationIndex);
    load_plan(tile.plan);
    load_record(plan.record);
    load_instance(plan.instance);
    uint own = first + gl_LocalInvocationIndex - tile.first_invocation;
    uint meshlet = tile.first_meshlet + own / meshlet_vertices;
    uvec4 strips = strip_counts();
    if (tile.places != 0) {
        share_whole_plan(own, tile.places, tile_with(first + meshlet_vertices - 1).places);
    } else if (meshlet < sum_before(strips, 4)) {
        uint side = uint(meshlet >= strips.x) + uint(meshlet >= sum_before(strips, 2)) + uint(meshlet >= sum_before(strips, 3));
        share_strip(gl_LocalInvocationIndex, side, meshlet - sum_before(strips, side));
    } else {
        share_block(gl_LocalInvocationIndex, meshlet - sum_before(strips, 4));
    }

    SetMeshOutputsEXT(meshlet_share.counts.x, meshlet_share.counts.y);
    for (uint k = 0; k < 2; ++k) {
        if (k < meshlet_share.triangle_count) {
            uvec3 corners = k == 0 ? meshlet_share.triangles[0] : meshlet_share.triangles[1];
            gl_PrimitiveTriangleIndicesEXT[meshlet_share.first_triangle + k] = instance.mirrored ? corners.xzy : corners;
        }
    }
    return gl_LocalInvocationIndex < meshlet_share.counts.x;
}

TileVertex tile_vertex() {
    return tile_vertex_at(spot_of(meshlet_share.vertex));
}
