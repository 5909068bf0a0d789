#version 450
#include "patchloom/tile_evaluation.glsl"

layout(location = 0) out vec3 out_position;
layout(location = 1) out vec3 out_normal;
#if OUTPUTS >= 1
layout(location = 2) out vec2 out_uv;
#endif
#if OUTPUTS >= 2
layout(location = 3) flat out uvec2 out_id;
#endif
#if OUTPUTS >= 3
layout(location = 4) out vec4 out_tangent;
#endif

void main() {
    TileVertex vertex = tile_vertex();
    gl_Position = tile_clip_position(vertex.position);
    out_position = vertex.position;
    out_normal = vertex.normal;
#if OUTPUTS >= 1
    out_uv = vertex.uv;
#endif
#if OUTPUTS >= 2
    out_id = vertex.id;
#endif
#if OUTPUTS >= 3
    out_tangent = tile_tangent(vertex);
#endif
}
