// How a plan is shared out among mesh shader workgroups. A small one is whole, and may share its
// workgroup with others. A larger one is cut in blocks of its inner grid and lengths of its strips:
//
//     +--------+---+
//     |+---+--+|   |     Meshlets repeat the vertices between them, by the same code from the same
//     ||   |  ||   |     numbers, and together have just the triangles of the compute pipeline.
//     |+---+--+|   |

// An invocation makes one vertex and up to two triangles. GPU makers advise meshlets of about this size.
const uint meshlet_vertices = 64;
const uint block_cells = 7;

// The side's vertices take the first half of a meshlet, and the row's the second. The row may have a
// segment more than the side, and a length of it may round outward at both ends.
const uint strip_segments = 28;

// The list of tiles has an entry for each this many of a plan's meshlets, to even out task shaders' work.
const uint meshlets_per_tile = 256;

bool is_one_meshlet() {
    return vertex_count() <= meshlet_vertices;
}

uvec2 block_counts() {
    return has_grid() ? (plan.inner - 2 + block_cells - 1) / block_cells : uvec2(0);
}

uvec4 strip_counts() {
    return (plan.sides + strip_segments - 1) / strip_segments;
}

// The strips' come first.
uint meshlet_count() {
    return is_one_meshlet() ? 1 : sum_before(strip_counts(), 4) + block_counts().x * block_counts().y;
}
