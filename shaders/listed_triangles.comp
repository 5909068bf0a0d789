#version 450
// Copies the triangles of cut cells, which the host listed, to their places among the others.
#include "compute.glsl"

layout(binding = 2, std430) writeonly buffer Triangles { uint corners[]; };

void main() {
    uint number = header.ranges[argument].first + invocation_number();
    if (number < header.ranges[argument].end) {
        uvec4 listed = quads[number];
        for (uint k = 0; k < 3; ++k) {
            corners[3 * listed.w + k] = listed[k];
        }
    }
}
