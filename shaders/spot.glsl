// A place on the plan's patch, for shaders that make a vertex at a time.

// The pairs for u and v, given the pair along a side.
vec4 side_parameters(uint side, vec2 along) {
    vec2 rising = side < 2 ? along : along.yx;
    vec2 across = side == 0 || side == 3 ? vec2(1, 0) : vec2(0, 1);
    return (side & 1) == 0 ? vec4(rising, across) : vec4(across, rising);
}

// The pair (1 − t, t) at step k. Steps are 1 / rate long, but for the middle ones, which take up
// what is left; so vertices slide as a fractional rate changes, and are born on their neighbours.
vec2 spaced(float k, float segments, float rate) {
    precise float near = min(min(k, segments - k) / rate, 0.5);
    precise float far = 1 - near;
    return 2 * k < segments ? vec2(far, near) : vec2(near, far);
}

struct Spot {
    vec2 u;
    vec2 v;
    uint side;  // 4 inside the patch. Otherwise the rest say where on the side.
    uint k;     // Counted the way that the side runs.
    uint segments;
    float rate;
};

// The pairs are the plan's own. Exact at a tile's borders, so the tiles there agree to the bit.
Spot inner_spot(vec2 u, vec2 v) {
    uvec2 after = plan.tiles - 1 - plan.tile;
    vec2 share = ldexp(vec2(1), -findMSB(plan.tiles));
    precise vec4 uv = (vec4(after.x, plan.tile.x, after.y, plan.tile.y) + vec4(u, v)) * share.xxyy;
    return Spot(uv.xy, uv.zw, 4, 0, 1, 1);
}

// At step k of one of the plan's sides.
Spot side_spot(uint side, uint k) {
    uvec4 counts = segment_counts(plan.sides);
    // A tile's corner belongs to the patch's edge if it lies on one.
    if (!is_outer_side(side) && k == 0 && is_outer_side((side + 3) % 4)) {
        side = (side + 3) % 4;
        k = counts[side];
    } else if (!is_outer_side(side) && k == counts[side] && is_outer_side((side + 1) % 4)) {
        side = (side + 1) % 4;
        k = 0;
    }
    uint segments = counts[side];
    float rate = stored_sides(plan.number)[side];
    if (!is_outer_side(side)) {
        // Rising, whichever of its two tiles asks.
        vec2 rising = spaced(side < 2 ? k : segments - k, segments, rate);
        vec4 uv = side_parameters(side, side < 2 ? rising : rising.yx);
        return inner_spot(uv.xy, uv.zw);
    }
    k += tiles_before(side) * segments;
    segments *= tiles_along(side);
    rate *= tiles_along(side);
    vec4 uv = side_parameters(side, spaced(k, segments, rate));
    return Spot(uv.xy, uv.zw, side, k, segments, rate);
}

Spot grid_spot(uvec2 at) {
    return inner_spot(spaced(at.x, plan.inner.x, plan.inner.x), spaced(at.y, plan.inner.y, plan.inner.y));
}

// Of a vertex as layout.glsl numbers them.
Spot spot_of(uint vertex) {
    uint side = side_of(vertex);
    return vertex < side_start(4) ? side_spot(side, vertex - side_start(side)) : grid_spot(grid_point_of(vertex));
}
