// The fragment, as the eye sees it.
#include "camera.glsl"

// Not centroid: lavapipe would divide by the wrong w, and move the point off its triangle's plane.
layout(location = 0) in vec3 world_position;
layout(location = 1) centroid in vec3 world_normal;

vec3 seen_normal() {
    vec3 normal = mat3(camera.to_eye) * world_normal;
    return normal * inversesqrt(max(dot(normal, normal), 1e-12));
}

vec3 toward_eye() {
    return normalize(mat3(camera.to_eye) * ((camera.eye - world_position) * camera.scale));
}
