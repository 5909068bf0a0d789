// The tessellator makes at most 64 segments each way, so a patch is drawn as a grid of tiles.
//
// Its own stitching between unlike levels reaches beyond a cell, and so beyond the error. So it is asked
// for a plain lattice, at least as fine as each side, and several of its vertices on a side are laid on
// one of the edge's. The lattice's lines lean to suit:
//
//     +--+--+--+--+    A strip with no grid gets a line for each segment of either side, so each of its
//     |  |  |  |  |    cells is one triangle, whichever diagonal the tessellator takes.
//     |  \  /  |  |
//     +---+----+--+    A side that is over twice as fine as the grid is left to the tessellator, and so
//                      is every side with fractional spacing, whose vertices must only slide.

const uint highest_level = 64;

// With fewer rows, a line would lean too far in each.
const uint least_lattice = 4;

struct Lattice {
    uvec2 cells;
    uvec2 tiles;
};

Lattice lattice() {
    uvec2 sides = max(plan.sides.xy, plan.sides.zw);
    uvec2 strip = mix(plan.sides.xy + plan.sides.zw, uvec2(1), equal(sides, uvec2(1)));
    uvec2 cells = job.fractional != 0 ? segment_counts(plan.inner.xyxy).xy
                  : has_grid()        ? max(min(sides, 2 * plan.inner), least_lattice)
                                      : strip;
    uvec2 tiles = (max(sides, cells) + highest_level - 1) / highest_level;
    return Lattice(max(cells, tiles), tiles);
}

// Which of its sides lie on the patch's own: at u = 0, v = 0, u = 1 and v = 1, as the tessellator
// orders them.
bvec4 outer_tile_sides(uvec2 tile, uvec2 tiles) {
    return equal(uvec4(tile, tile + 1), uvec4(0, 0, tiles));
}

// The first of that many segments that a tile has, counted along u or v, and how many it has.
uvec2 tile_share(uint segments, uint tile, uint tiles) {
    uvec2 ends = uvec2(small_quotient(segments * tile, tiles), small_quotient(segments * (tile + 1), tiles));
    return uvec2(ends.x, ends.y - ends.x);
}
