// Measures the exact surface under a fragment. Lengths are multiplied by camera.scale.
#include "patchloom/jet.glsl"

uvec4 measured_record;
vec3 measured_from;

vec4 jet_point(int i, int j) {
    uint word = measured_record.x + 2 * (j * (measured_record.y + 1) + i);
    return uintBitsToFloat(words[word + 1]) * vec4((model_point(words[word]) - measured_from) * camera.scale, 1);
}

// `record` holds where the net starts, and its degrees. The result is measured from `anchor`.
Jet jet_at(uvec4 record, vec2 uv, vec3 anchor) {
    measured_record = record;
    measured_from = anchor;
    return jet_at(ivec2(record.yz), uv);
}

// The inverse of the first fundamental form, and the second form.
void forms_of(Jet jet, out vec3 normal, out mat2 per_first, out mat2 second) {
    normal = cross(jet.su, jet.sv);
    float area_squared = max(dot(normal, normal), 1e-36);
    normal *= inversesqrt(area_squared);
    float f = dot(jet.su, jet.sv);
    per_first = mat2(dot(jet.sv, jet.sv), -f, -f, dot(jet.su, jet.su)) / area_squared;
    second = mat2(dot(jet.suu, normal), dot(jet.suv, normal), dot(jet.suv, normal), dot(jet.svv, normal));
}

// Positive where the surface bulges toward its normal.
float mean_curvature(uvec4 record, vec2 uv, vec3 near) {
    vec3 normal;
    mat2 per_first, second;
    forms_of(jet_at(record, clamp(uv, 0.002, 0.998), near), normal, per_first, second);
    mat2 shape = per_first * second;
    mat3 turn = mat3(part.rows);
    return -sign(determinant(turn / max(length(turn[0]), 1e-18))) * (shape[0].x + shape[1].y) / 2;
}

// To the osculating paraboloid at the point's own (u,v), which allows for sliding along the surface.
float distance_to_surface(uvec4 record, vec2 uv, vec3 point) {
    Jet jet = jet_at(record, uv, point);
    vec3 normal;
    mat2 per_first, second;
    forms_of(jet, normal, per_first, second);
    vec2 slide = per_first * vec2(dot(jet.su, jet.s), dot(jet.sv, jet.s));
    return min(abs(dot(jet.s, normal) + dot(slide, second * slide) / 2), length(jet.s));
}
