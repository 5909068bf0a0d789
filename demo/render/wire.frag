#version 450

// Unused, but the vertex shader is the surface's, and its outputs must be taken.
layout(location = 0) in vec3 seen_position;
layout(location = 1) in vec3 seen_normal;

layout(location = 0) out vec4 colour;

void main() {
    colour = vec4(0.02, 0.012, 0.01, 1);
}
