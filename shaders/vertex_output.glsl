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

void write_vertex(uint vertex, PatchVertex made) {
    write_triple(plan.first_vertex + vertex, floatBitsToUint(made.position));
    write_placed_normal(vertex, made.normal);
}

#ifdef MAX_DEGREE
// Beside a column above degree 3, a GPU has no 21 registers to spare for the instance. It then loads what
// each write needs, once the vertex is evaluated.
const bool holds_instance = software || MAX_DEGREE <= 3;

void begin_run() {
    if (holds_instance) {
        load_instance(plan.instance);
    }
}

void write_run_position(uint vertex, vec3 position) {
    if (live && !holds_instance) {
        instance.transform = stored_transform(plan.instance);
    }
    write_position(vertex, position);
}

void write_run_normal(uint vertex, vec3 normal) {
    if (!holds_instance) {
        load_instance(plan.instance);
    }
    write_normal(vertex, normal);
}
#endif
