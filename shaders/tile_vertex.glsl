// A vertex as the stages that make vertices while drawing give it to their host.
#include "patch_vertex.glsl"

// As engine/include/patchloom/gpu/output.hpp describes them, in the world.
struct TileVertex {
    vec3 position;
    vec3 normal;
    vec2 uv;
    uvec2 id;
    vec4 own;  // (1 − u, u, 1 − v, v) in the patch itself.
};

// With its plan, record and instance loaded.
TileVertex tile_vertex_at(Spot spot) {
    PatchVertex made = vertex_at(spot);
    vec2 uv = surface_uv(vec2(spot.u.t, spot.v.t), equal(vec2(spot.u.s, spot.v.s), vec2(0)));
    return TileVertex(made.position, made.normal, uv, placed_ids(plan.instance, record.id), vec4(spot.u, spot.v));
}

vec4 tile_tangent(TileVertex vertex) {
    return placed_tangent(vertex.own.xy, vertex.own.zw, vertex.normal);
}

// By View::view_projection. Precise, as your own sum must be too, or neighbours could round apart.
vec4 tile_clip_position(vec3 p) {
    mat4 m = header.view.view_projection;
    precise vec4 clip = m[0] * p.x + m[1] * p.y + m[2] * p.z + m[3];
    return clip;
}
