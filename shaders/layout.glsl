// The numbering of a patch's vertices, drawn in engine/src/mesh/patch_layout.hpp.

const uint omit_whole_patch = 0x1F;

uint ring_size() {
    return 4 * job.level;
}

uint inner_width() {
    return job.level - 1;
}

uint inner_vertex(uvec2 point) {
    return ring_size() + (point.y - 1) * inner_width() + (point.x - 1);
}

// `last` is the far corner of the grid, or of a net.
uvec2 from_side(uint side, uint along, uint inward, uvec2 last) {
    uvec2 turned = (side & 1) == 0 ? uvec2(along, inward) : uvec2(last.x - inward, along);
    return side < 2 ? turned : last - turned;
}

uvec2 grid_point(uint vertex) {
    if (vertex < ring_size()) {
        return from_side(vertex / job.level, vertex % job.level, 0, uvec2(job.level));
    }
    vertex -= ring_size();
    return uvec2(vertex % inner_width(), vertex / inner_width()) + 1;
}
