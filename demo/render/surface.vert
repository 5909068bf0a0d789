#version 450
// Gives what the tessellation pipeline gives, so that one fragment shader serves both.
#include "camera.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;

layout(location = 0) out vec3 world_position;
layout(location = 1) out vec3 world_normal;

#if LABELS
layout(location = 2) in vec2 uv;
layout(location = 3) in uvec2 ids;
layout(location = 2) out vec2 surface_uv;
layout(location = 3) flat out uvec2 id;
#endif

void main() {
#if LABELS
    surface_uv = uv;
    id = ids;
#endif
    world_position = position;
    world_normal = normal;
    gl_Position = camera.view_projection * vec4(position, 1);
}
