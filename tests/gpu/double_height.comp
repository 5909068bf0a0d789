#version 450
// A host's own shader, moving the control points.

layout(local_size_x = 1) in;
layout(binding = 0, std430) buffer Points { vec4 halves[]; };

void main() {
    halves[gl_GlobalInvocationID.x].z *= 2;
}
