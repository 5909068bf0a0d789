#version 450

layout(location = 0) in vec4 tint;
layout(location = 1) in vec2 in_dot;

layout(location = 0) out vec4 colour;

void main() {
    float radius = length(in_dot);
    colour = vec4(tint.rgb * (1 - 0.97 * smoothstep(0.55, 0.8, radius)), tint.a * (1 - smoothstep(0.8, 1, radius)));
}
