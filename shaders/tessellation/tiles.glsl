// The tessellator makes at most 64 segments each way, so a patch is drawn as a grid of tiles. The
// tiles along a side share out its edge's own segments, whole, so the neighbour need not be cut alike.

const uint highest_level = 64;

uvec2 tile_counts() {
    return (max(max(plan.sides.xy, plan.sides.zw), plan.inner) + highest_level - 1) / highest_level;
}

// Which of its sides lie on the patch's own: at u = 0, v = 0, u = 1 and v = 1, as the tessellator
// orders them.
bvec4 outer_tile_sides(uvec2 tile) {
    return equal(uvec4(tile, tile + 1), uvec4(0, 0, tile_counts()));
}

// The first of such a side's segments, counted along u or v, and how many it has.
uvec2 tile_share(uint segments, uint tile, uint tiles) {
    uvec2 ends = segments * (tile + uvec2(0, 1)) / tiles;
    return uvec2(ends.x, ends.y - ends.x);
}
