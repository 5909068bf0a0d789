// Positions, then normals. The optional attributes come after them.
#include "instance.glsl"
#include "patchloom/compact_normal.glsl"
#include "triples.glsl"

// Vertices are counted within the plan's patch.
void write_position(uint vertex, vec3 position) {
    // The min changes no finite value. Without it, lavapipe's compiler moves the sums that made the
    // position into its loop over lanes, where they run once for each.
    write_triple(plan.first_vertex + vertex, floatBitsToUint(min(placed_position(position), 3e38)));
}

void write_placed_normal(uint vertex, vec3 normal) {
    if (compact) {
        output_words[3 * job.vertex_capacity + plan.first_vertex + vertex] = packSnorm2x16(folded_normal(normal));
    } else {
        write_triple(job.vertex_capacity + plan.first_vertex + vertex, floatBitsToUint(normal));
    }
}

void write_normal(uint vertex, vec3 normal) {
    write_placed_normal(vertex, placed_normal(normal));
}
