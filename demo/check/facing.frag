#version 450
// Red for a front face and green for a back one, on the canvas's black. Blue tells places apart. It is
// not from the normal, whose centroid lavapipe moves with the order of the draws.
#include "../render/seen.glsl"

layout(location = 0) out vec4 colour;

void main() {
    float place = abs(sin(length(world_position))) * step(0.5, length(seen_normal()));
    colour = vec4(gl_FrontFacing ? vec2(1, 0) : vec2(0, 1), place, 1);
}
