#include "triples.glsl"

// Each side has level − 2 triangles that stand on the inner grid, and `level` more unless omitted.
uint triangles_before_side(uint side, uint omitted) {
    uint kept = side - bitCount(omitted & ((1u << side) - 1));
    return kept * job.level + side * (max(job.level, 2) - 2);
}
