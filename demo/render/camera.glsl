// camera.hpp is the host's copy.
layout(push_constant) uniform Camera {
    mat4 view_projection;
    mat3x4 to_eye;
    vec3 eye;
    float scale;
} camera;
