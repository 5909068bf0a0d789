#version 450

// camera.hpp is the host's copy.
layout(push_constant) uniform Camera {
    vec3 centre;
    float scale;
    mat4 to_eye;
    vec2 zoom;
    vec2 shift;
    vec2 depth;
} camera;

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;

layout(location = 0) out vec3 seen_position;
layout(location = 1) out vec3 seen_normal;

void main() {
    vec4 seen = camera.to_eye * vec4((position - camera.centre) * camera.scale, 1);
    seen_position = seen.xyz;
    seen_normal = mat3(camera.to_eye) * normal;
    gl_Position = vec4(camera.zoom * seen.xy - camera.shift * seen.z,
                       camera.depth.x * seen.z + camera.depth.y, -seen.z);
}
