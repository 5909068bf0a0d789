// The plan's triangles, as engine/src/mesh/triangles.cpp makes them. A strip joins a side to the row
// across from it: the nearest of the inner grid, or the far side if there is no grid.
//
//          1-----2-----3          The row has `count` segments, less the two at its ends if it
//        / | \  / \  / | \        is the grid's. An outer triangle stands on a segment of the
//       0--1--2-----3--4--5       side, and an inner one hangs from a segment of the row.

struct Strip {
    uint side;
    uint rate;
    uint count;
    uint outer_triangles;
    uint row_start;
    uint row_stride;
};

Strip strip_of(uint side) {
    uint count = !has_grid() ? side_rate((side + 2) % 4) : (side & 1) == 0 ? plan.inner.x : plan.inner.y;
    uint start = inner_vertex(from_side(side, 0, 1, plan.inner));
    return Strip(side, side_rate(side), count, sum_before(outer_triangle_counts(), side + 1) - sum_before(outer_triangle_counts(), side), start,
                 inner_vertex(from_side(side, 1, 1, plan.inner)) - start);
}

uint on_side(uint side, uint along) {
    return along < side_rate(side) ? side_start(side) + along : side_start((side + 1) % 4);
}

uint on_row(Strip strip, uint along) {
    return has_grid() ? strip.row_start + along * strip.row_stride : on_side((strip.side + 2) % 4, strip.count - along);
}

// How many of a row's `count` segments have their midpoints before that of segment k of `rate`.
uint midpoints_before(uint k, uint rate, uint count, bool or_level) {
    return small_quotient((2 * k + 1) * count + rate - (or_level ? 0 : 1), 2 * rate);
}

// Along the row, for segment k of the side.
uint outer_apex(Strip strip, uint k) {
    uint along = midpoints_before(k, strip.rate, strip.count, true);
    return has_grid() ? min(max(along, 1), strip.count - 1) : along;
}

// Along the side, for segment k of the row.
uint inner_apex(Strip strip, uint k) {
    return midpoints_before(k, strip.count, strip.rate, false);
}

uvec3 outer_triangle(Strip strip, uint k) {
    return uvec3(on_side(strip.side, k), on_side(strip.side, k + 1), on_row(strip, outer_apex(strip, k)));
}

uvec3 inner_triangle(Strip strip, uint k) {
    return uvec3(on_side(strip.side, inner_apex(strip, k)), strip.row_start + uvec2(k + 1, k) * strip.row_stride);
}

// One of the two in a cell of a grid that is `width` vertices wide.
uvec3 cell_triangle(uint corner, uint width, uint which) {
    return corner + (which == 0 ? uvec3(0, 1, width + 1) : uvec3(0, width + 1, width));
}

// Counted through the cells of such a grid, whose first vertex is 0.
uvec3 grid_triangle(uint number, uint width) {
    uint cell = number / 2;
    return cell_triangle(cell + cell / max(width - 1, 1), width, number % 2);
}

// Any of the plan's, by its number.
uvec3 plan_triangle(uint number) {
    if (number >= triangles_before_side(4)) {
        return side_start(4) + grid_triangle(number - triangles_before_side(4), plan.inner.x - 1);
    }
    uint side = uint(number >= triangles_before_side(1)) + uint(number >= triangles_before_side(2)) +
                uint(number >= triangles_before_side(3));
    Strip strip = strip_of(side);
    uint k = number - triangles_before_side(side);
    return k < strip.outer_triangles ? outer_triangle(strip, k) : inner_triangle(strip, k - strip.outer_triangles + 1);
}
