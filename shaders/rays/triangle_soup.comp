#version 450
// Writes out the corners of the cut triangles for the builder. Few devices can take a build's size from
// a buffer, so the rest of the room is padded. With no indices, any frame may refit any other's.
// The push constant says whether one may: a refit cannot wake an inactive triangle, so then the padding
// is triangles with no area, spread over the mesh.
#include "../scene.glsl"
#include "../layouts/rays.glsl"

layout(binding = cut_vertices_binding, std430) readonly buffer CutVertices { uint cut_vertices[]; };
layout(binding = cut_indices_binding, std430) readonly buffer CutIndices { uint cut_indices[]; };
layout(binding = soup_binding, std430) writeonly buffer Soup { uint soup[]; };

const uint not_a_number = 0x7FC00000u;  // As a corner's x, it makes a triangle inactive.

void main() {
    uint corner = invocation_number();
    uint corners = 3 * frame.outcome.triangles;
    if (corner >= 6 * job.vertex_capacity) {
        return;
    }
    uvec3 position = uvec3(argument != 0 ? 0 : not_a_number);
    if (corner < corners || (argument != 0 && corners > 0)) {
        uint at = 3 * cut_indices[corner < corners ? corner : corner / 3 % corners];
        position = uvec3(cut_vertices[at], cut_vertices[at + 1], cut_vertices[at + 2]);
        position = argument != 0 && !is_finite(uintBitsToFloat(position.xyzz)) ? uvec3(0) : position;
    }
    for (uint k = 0; k < 3; ++k) {
        soup[3 * corner + k] = position[k];
    }
}
