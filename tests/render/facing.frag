#version 450
// Red for a front face and green for a back one, on the canvas's black.
#include "../../demo/render/seen.glsl"

layout(location = 0) out vec4 colour;

void main() {
    colour = vec4(gl_FrontFacing ? vec2(1, 0) : vec2(0, 1), abs(dot(seen_normal(), toward_eye())), 1);
}
