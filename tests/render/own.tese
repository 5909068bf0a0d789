#version 450
// A host's own evaluation shader, which doubles the model.
#define FIXED_DEGREE 3
#include "patchloom/tile_evaluation.glsl"

layout(location = 0) out vec3 world_position;
layout(location = 1) out vec3 world_normal;

void main() {
    TileVertex vertex = tile_vertex();
    world_position = 2 * vertex.position;
    world_normal = vertex.normal;
    gl_Position = tile_clip_position(world_position);
}
