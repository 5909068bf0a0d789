#include "instance.glsl"
#include "triples.glsl"

// The triangle and its corners are counted within the plan's patch.
void write_triangle(uint triangle, uvec3 corners) {
    write_triple(plan.first_triangle + triangle, plan.first_vertex + (live && instance.mirrored ? corners.xzy : corners));
}
