// Positions, then normals. After them come (u,v), which uvs.comp writes.
#include "triples.glsl"

void write_position(uint vertex, vec3 position) {
    // The min changes no finite value. Without it, lavapipe's compiler moves the sums that made the
    // position into its loop over lanes, where they run once for each.
    write_triple(vertex, floatBitsToUint(min(position, 3e38)));
}

void write_normal(uint vertex, vec3 normal) {
    write_triple(job.vertex_count + vertex, floatBitsToUint(normal));
}
