// A unit vector as two numbers from −1 to 1: a point of an octahedron, whose lower half is folded
// out into the corners of the square.
#ifndef PATCHLOOM_COMPACT_NORMAL_GLSL
#define PATCHLOOM_COMPACT_NORMAL_GLSL

vec2 folded_out(vec2 point) {
    return mix(abs(point.yx) - 1, 1 - abs(point.yx), greaterThanEqual(point, vec2(0)));
}

vec2 folded_normal(vec3 normal) {
    vec2 point = normal.xy * (1 / max(abs(normal.x) + abs(normal.y) + abs(normal.z), 1e-36));
    return normal.z < 0 ? folded_out(point) : point;
}

vec3 unfolded_normal(vec2 point) {
    float z = 1 - abs(point.x) - abs(point.y);
    return normalize(vec3(z < 0 ? folded_out(point) : point, z));
}

#endif
