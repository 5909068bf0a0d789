#version 450

layout(location = 0) in vec3 surface_normal;
layout(location = 1) in vec2 surface_uv;

layout(location = 0) out vec4 colour;

void main() {
    float stripe = smoothstep(-0.1, 0.1, sin(6.2832 * (3 * surface_uv.x + 8 * surface_uv.y)));
    float light = 0.5 + 0.5 * dot(normalize(surface_normal), normalize(vec3(-0.4, -0.5, 0.8)));
    colour = vec4(mix(vec3(0.85, 0.8, 0.7), vec3(0.05, 0.3, 0.5), stripe) * (0.05 + light * light), 1);
}
