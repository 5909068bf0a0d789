#version 450
// Each vertex of the draw is one tile; control points are read from the buffer.
#include "tile_run.glsl"

layout(location = 0) out uint tile_number;

void main() {
    tile_number = gl_InstanceIndex * tile_run + gl_VertexIndex;
}
