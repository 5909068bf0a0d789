// A vertex as the stages that make vertices while drawing give it to their host.
#include "patch_vertex.glsl"

// As engine/include/patchloom/gpu/output.hpp describes them, in the world.
struct TileVertex {
    vec3 position;
    vec3 normal;
    vec2 uv;
    uvec2 id;
    vec4 own;  // (1 − u, u, 1 − v, v) in the patch itself.
    vec3 along_u;  // Of the patch, before it is placed.
};

// With its plan, record and instance loaded.
TileVertex tile_vertex_at(Spot spot) {
    PatchVertex made = vertex_at(spot);
    return TileVertex(made.position, made.normal, surface_uv(made.on_net.xy, made.on_net.zw), placed_ids(plan.instance, record.id),
                      made.on_net, made.along_u);
}

vec4 tile_tangent(TileVertex vertex) {
    return placed_tangent(vertex.along_u, vertex.normal);
}

// By View::view_projection. Precise, as your own sum must be too, or neighbours could round apart.
vec4 tile_clip_position(vec3 p) {
    mat4 m = header.view.view_projection;
    precise vec4 clip = m[0] * p.x + m[1] * p.y + m[2] * p.z + m[3];
    return clip;
}
