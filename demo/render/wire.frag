#version 450
#include "seen.glsl"

layout(location = 0) out vec4 colour;

void main() {
    // Lighter where the surface turns away, or the crowded wires would blacken the outline.
    float facing = abs(dot(seen_normal(), toward_eye()));
    colour = vec4(mix(vec3(0.12, 0.07, 0.05), vec3(0.02, 0.012, 0.01), min(2 * facing, 1)), 1);
}
