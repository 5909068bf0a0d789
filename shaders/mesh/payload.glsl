// What a task shader leaves for its mesh shaders. Their invocations are numbered straight through
// their workgroups, and each tile takes a run of those numbers.

const uint tiles_per_task = 32;

struct PayloadTile {
    uint plan;
    uint first_invocation;  // ~0 past the last tile.
    uint first_meshlet;
    uint places;  // For a whole plan, in its workgroup, a byte each: its first triangle, and the ends
                  // of its triangles and of its vertices. Otherwise 0.
};

struct TilePayload {
    PayloadTile tiles[tiles_per_task];
};
