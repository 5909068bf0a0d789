layout(binding = 2, std430) writeonly buffer Triangles { uint indices[]; };

void write_triangle(uint triangle, uvec3 corners) {
    indices[3 * triangle] = corners.x;
    indices[3 * triangle + 1] = corners.y;
    indices[3 * triangle + 2] = corners.z;
}

// Each side has level − 2 triangles that stand on the inner grid, and `level` more unless omitted.
uint triangles_before_side(uint side, uint omitted) {
    uint kept = side - bitCount(omitted & ((1u << side) - 1));
    return kept * job.level + side * (max(job.level, 2) - 2);
}
