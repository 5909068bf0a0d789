#version 450
// Green where a fragment is within 0.52 pixel of the unit sphere, and red where it is not. It is for the
// tests' own camera and picture. A pixel that the triangle does not fill is left out, since its middle
// may lie beyond that.
#include "../../demo/render/seen.glsl"

layout(location = 0) out vec4 colour;

const float pixel_at_unit_depth = 2 * tan(0.5) / 128;

void main() {
    float depth = (camera.view_projection * vec4(world_position, 1)).w;
    float pixels = abs(length(world_position) - 1) / (depth * pixel_at_unit_depth) * step(0.5, length(seen_normal()));
    colour = gl_SampleMaskIn[0] != 15 ? vec4(0, 0, 0, 1) : pixels > 0.52 ? vec4(1, 0, 0, 1) : vec4(0, 1, 0, 1);
}
