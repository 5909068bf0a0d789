// camera.hpp is the host's copy.
layout(push_constant) uniform Camera {
    mat4 view_projection;
    mat3x4 to_eye;
    vec3 eye;
    float scale;
} camera;

// What lies where the product of this and (x, y, z, 1) is positive is cut away.
vec4 section_plane() {
    vec2 projected = vec2(camera.to_eye[0].w, camera.to_eye[1].w);
    float square = dot(projected, projected);
    return vec4(vec3(2 * projected, 1 - square) / (1 + square), -camera.to_eye[2].w);
}
